"""Settings files, checked against the record that describes them."""

import difflib
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from bibscan.errors import UsageError
from bibscan.files.decoding import read_text

T = TypeVar("T")

Table = Mapping[str, Any]


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}") from error


def convert(table: Table, kind: type[T], origin: str) -> T:
    """`origin` names the file in messages."""
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise UsageError(f"{origin}: {_in_plain_words(str(error), kind)}") from error


def merge(base: Table, changes: Table) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_tables = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = merge(merged[key], value) if both_tables else value
    return merged


def _in_plain_words(message: str, kind: type) -> str:
    problem, _, place = message.partition(" - at `$.")
    prefix = f"{place.rstrip('`')}: " if place else ""
    if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", problem):
        known = () if place else getattr(kind, "__struct_encode_fields__", ())
        hint = "".join(
            f" (did you mean `{name}`?)" for name in difflib.get_close_matches(unknown[1], known, 1)
        )
        return f"{prefix}unknown setting `{unknown[1]}`{hint}"
    return prefix + problem[:1].lower() + problem[1:]
