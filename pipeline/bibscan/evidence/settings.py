"""The settings in a profile's evidence.toml."""

from typing import Literal

from bibscan.records.base import Settings

JointKind = Literal["field", "citation", "catalogue"]


class EvidenceSettings(Settings, frozen=True):
    joint: tuple[JointKind, ...] = ("field", "citation")
