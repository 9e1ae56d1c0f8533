"""A citation as `bibscan cite` prints it."""

from collections.abc import Sequence

from bibscan.records.base import Record

Stretch = tuple[int, int]


class Mention(Record, frozen=True):
    span: Stretch
    year_span: Stretch  # of the number or key, where the citation has no year
    surnames: tuple[str, ...]
    year: str | None
    reference: int | None  # index into the references
    candidates: tuple[int, ...] = ()  # those that fit equally well, where none could be chosen
    sentence: str = ""


def linked(fitting: Sequence[int]) -> tuple[int | None, tuple[int, ...]]:
    """The reference and the candidates: one that fits is linked, and among several none is guessed."""
    return (fitting[0], ()) if len(fitting) == 1 else (None, tuple(sorted(fitting)))
