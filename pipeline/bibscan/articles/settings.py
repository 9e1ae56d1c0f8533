"""A profile's articles.toml. docs/articles.md describes each setting."""

import re
from collections.abc import Iterable

from bibscan.profile import Profile
from bibscan.records.base import Settings


class ListSettings(Settings, frozen=True):
    headings: tuple[str, ...] = ()
    endings: tuple[str, ...] = ()
    access: tuple[str, ...] = ()


class CitationSettings(Settings, frozen=True):
    conjunctions: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    fillers: tuple[str, ...] = ()
    undated: tuple[str, ...] = ()
    dates: tuple[str, ...] = ()
    lead_ins: tuple[str, ...] = ()


class NoteSettings(Settings, frozen=True):
    model: str | None = None
    same_work: tuple[str, ...] = ()
    same_author: tuple[str, ...] = ()
    earlier_work: tuple[str, ...] = ()
    earlier_note: tuple[str, ...] = ()


class ArticleSettings(Settings, frozen=True):
    lists: ListSettings = ListSettings()
    citations: CitationSettings = CitationSettings()
    notes: NoteSettings = NoteSettings()


def phrases(words: Iterable[str]) -> str:
    """A pattern for any of them as whole words, in any case, spaced and wrapped in any way."""
    kept = sorted((word.strip().rstrip(".") for word in words if word.strip(". ")), key=len, reverse=True)
    if not kept:
        return "(?!)"
    spelt = (
        re.escape(word).replace(r"\.\ ", r"(?:\.\s*|\s+)").replace(r"\ ", r"\s+").replace("'", "['’]")
        for word in kept
    )
    initials = re.escape("".join(sorted({word[0] for word in kept})))
    return rf"(?<![^\W\d_])(?i:(?=[{initials}])(?:{'|'.join(spelt)}))(?![^\W\d_])"


def is_for_articles(profile: Profile) -> bool:
    return any((folder / "articles.toml").is_file() for folder in profile.folders)
