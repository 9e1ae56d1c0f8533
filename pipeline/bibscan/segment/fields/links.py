"""Pointers to other entries."""

import re

from bibscan.records.parts import Link, LinkKind
from bibscan.segment.fields.cleaning import latinised, plain_dashes, tidy
from bibscan.segment.fields.settings import LinkSettings, compiled

_LONGEST_RUN = 50  # a longer run of numbers is a misreading, and only its first is linked


class LinkReader:
    def __init__(self, settings: LinkSettings) -> None:
        self._patterns = [compiled(pattern) for pattern in settings.patterns]
        self._further = compiled(settings.further)

    def all_in(self, text: str, kind: LinkKind) -> tuple[Link, ...]:
        if not self._patterns:
            return ()
        text = plain_dashes(latinised(tidy(text)))
        starts = [match for pattern in self._patterns for match in pattern.finditer(text)]
        links: dict[tuple[str, str], Link] = {}
        for start in sorted(starts, key=re.Match.start):
            match: re.Match[str] | None = start
            volume = ""
            while match and match[0]:
                volume = _volume(match) or volume
                for number in _numbers(match):
                    links.setdefault((volume, number), Link(kind, volume, number, match[0].strip(" ,;")))
                match = self._further.match(text, match.end())
        return tuple(links.values())

    def opening(self, reference: str) -> tuple[Link, str] | None:
        """The entry that a reference begins by naming, and the rest of the reference."""
        for pattern in self._patterns:
            if match := pattern.match(reference):
                link = Link("contained_in", _volume(match), match["number"] or "", match[0])
                return link, reference[match.end() :]
        return None


def _volume(match: re.Match[str]) -> str:
    return (match.groupdict().get("volume") or "").replace(" ", "")


def _numbers(match: re.Match[str]) -> list[str]:
    first, last = match["number"] or "", match.groupdict().get("last") or ""
    if not (first.isdecimal() and last.isdecimal()):
        return [first]
    run = range(int(first), int(first[: -len(last)] + last) + 1)
    return [str(number) for number in run] if 0 < len(run) <= _LONGEST_RUN else [first]
