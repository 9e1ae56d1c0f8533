"""A place where an article cites a work."""

from bibscan.records.base import Record


class Citation(Record, frozen=True):
    passage: int  # index into the volume's passages
    start: int  # offsets into that passage's text
    end: int
    printed: str
    sentence: str
    entry: str | None = None  # the id of the cited entry
    candidates: tuple[str, ...] = ()  # the ids that fit equally well, where none could be chosen
