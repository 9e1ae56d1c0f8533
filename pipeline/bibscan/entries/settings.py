"""What a profile's `entries.toml` can say."""

import re
from functools import lru_cache
from typing import Annotated, Literal

from msgspec import Meta

from bibscan.records.base import Settings

Position = Annotated[int, Meta(ge=1)]
Arrangement = Literal["auto", "hanging", "first_line", "spaced", "flush"]


class EntrySettings(Settings, frozen=True):
    layout: Arrangement = "auto"
    numbered: Literal["auto"] | bool = "auto"
    first_page: Position = 1  # counted in the volume's order, not as printed
    last_page: Position | None = None
    article: bool = False  # what is not in a list is the body, and notes are numbered

    # Patterns for a whole heading, in any case.
    start_headings: tuple[str, ...] = ()
    end_headings: tuple[str, ...] = ()
    note_headings: tuple[str, ...] = ()

    remarks: tuple[
        str, ...
    ] = ()  # patterns for the start of a line that is no entry, such as a date of receipt
    subject_code: str = ""  # pattern for the code that begins a subject heading
    attached: tuple[str, ...] = ()  # a line that begins with one of these belongs to the entry above
    bullets: tuple[str, ...] = ()  # marks that begin a cross-reference
    cross_reference: str = ""  # pattern for a whole cross-reference, after its bullet if it has one

    def __post_init__(self) -> None:
        if self.last_page is not None and self.last_page < self.first_page:
            raise ValueError("last_page is before first_page")
        for name in (
            "start_headings",
            "end_headings",
            "note_headings",
            "remarks",
            "subject_code",
            "cross_reference",
        ):
            value = getattr(self, name)
            for pattern in [value] if isinstance(value, str) else value:
                try:
                    re.compile(f"(?:{pattern})")
                except re.error as error:
                    raise ValueError(f"{name}: `{pattern}` is no regular expression ({error.msg})") from error


@lru_cache(maxsize=64)
def any_of(*patterns: str, ignore_case: bool = False) -> re.Pattern[str]:
    """Matches nothing if no pattern is given."""
    joined = "|".join(f"(?:{pattern})" for pattern in patterns if pattern)
    return re.compile(joined or "(?!)", re.IGNORECASE if ignore_case else 0)
