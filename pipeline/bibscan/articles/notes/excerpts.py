"""A stretch of a note as an entry of its own."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from msgspec.structs import replace

from bibscan.records.entry import Entry, Region, Span
from bibscan.records.page import StyleSpan

T = TypeVar("T", Span, StyleSpan, Region)


def excerpt(entry: Entry, start: int, end: int) -> Entry:
    return replace(
        entry,
        text=entry.text[start:end],
        spans=tuple(_within(entry.spans, start, end)),
        styles=tuple(_within(entry.styles, start, end)),
        regions=tuple(_within(entry.regions, start, end)),
    )


def shifted(stretches: Iterable[T], by: int) -> Iterator[T]:
    return (each._replace(start=each.start + by, end=each.end + by) for each in stretches)


def _within(stretches: Iterable[T], start: int, end: int) -> Iterator[T]:
    for each in stretches:
        if each.start < end and each.end > start:
            yield each._replace(start=max(each.start, start) - start, end=min(each.end, end) - start)
