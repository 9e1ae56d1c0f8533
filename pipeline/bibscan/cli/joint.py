"""The options that choose the kinds of joint inference."""

from pathlib import Path
from typing import Any

import click

from bibscan.errors import UsageError
from bibscan.profile import Profile

_KINDS = ("field", "citation", "catalogue")

joint = click.option(
    "--joint",
    metavar="KINDS",
    help=f"Joint inference: none, or some of {','.join(_KINDS)}. [default: the profile's]",
)
catalogue = click.option(
    "--catalogue",
    metavar="FILE|URL",
    help="An outside catalogue: a CSL-JSON, BibTeX or MARCXML file, or an SRU server.",
)


def with_joint(profile: Profile, kinds: str | None, source: str | None) -> Profile:
    """The profile as --joint and --catalogue change it."""
    if kinds is not None:
        chosen = [] if kinds == "none" else [kind.strip() for kind in kinds.split(",")]
        if not set(chosen) <= set(_KINDS):
            raise UsageError(f"--joint {kinds}: expected none, or some of {','.join(_KINDS)}")
        profile = profile.overridden("--joint", {"evidence": {"joint": chosen}})
    if source is not None:
        profile = profile.overridden("--catalogue", {"evidence": {"catalogue": _catalogue(source)}})
    return profile


def _catalogue(source: str) -> dict[str, Any]:
    if "://" in source:
        return {"sru": source, "files": []}
    if not Path(source).is_file():
        raise UsageError(f"{source}: no such file")
    return {"sru": None, "files": [str(Path(source).resolve())]}
