"""What is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

SORTS = ("relevance", "printed", "newest", "oldest", "author", "title")


@dataclass(frozen=True)
class Query:
    """All of its parts must hold. With none, every entry is found."""

    text: str = ""  # in the query language
    volumes: Sequence[str] = ()  # any of them
    types: Sequence[str] = ()
    subject: str | None = None  # a code; its subheadings count too
    person: str | None = None  # an id, in any role
    container: str | None = None  # an id: what appeared there, or was reviewed there
    year_from: int | None = None
    year_to: int | None = None
    sort: str = "relevance"  # the printed order, where there are no words to rank by
