"""What the load stage reads of a profile."""

from typing import Annotated, Literal

import msgspec

from bibscan.load.lists import read_journals, read_subjects
from bibscan.profile import Profile
from bibscan.records.base import Record, Settings
from bibscan.segment.fields.parser import FieldSettings

# What citation formats tell apart.
Kind = Literal["article", "chapter", "book", "proceedings", "thesis", "report", "other"]


class LoadSettings(Settings, frozen=True):
    """docs/database.md describes each setting."""

    subjects: str | None = None
    subject_languages: Annotated[tuple[str, ...], msgspec.Meta(min_length=1)] = ("en",)
    journals: str | None = None
    check_below: Annotated[float, msgspec.Meta(ge=0, le=1)] = 0.9
    kinds: dict[str, Kind] = {}


class Conventions(Record, frozen=True):
    """Stored with each volume, since whoever corrects an entry has the database but not the profile."""

    labels: tuple[str, ...]
    types: tuple[str, ...]
    fields: FieldSettings
    check_below: float
    kinds: dict[str, Kind]  # by type
    subjects: dict[str, dict[str, str]]  # by code, the titles by language
    journals: dict[str, str]  # by the letters of an abbreviation or title, the title


def conventions_of(profile: Profile) -> Conventions:
    settings, manifest = profile.settings("load", LoadSettings), profile.manifest
    return Conventions(
        manifest.fields,
        manifest.types,
        profile.settings("fields", FieldSettings),
        settings.check_below,
        settings.kinds,
        read_subjects(profile.path(settings.subjects), settings.subject_languages)
        if settings.subjects
        else {},
        read_journals(profile.path(settings.journals)) if settings.journals else {},
    )
