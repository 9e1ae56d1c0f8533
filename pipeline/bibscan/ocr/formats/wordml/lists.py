"""Automatic numbers and bullets, which are in list definitions and not in the text."""

import re
from typing import NamedTuple

from bibscan.ocr.formats.markup import Element
from bibscan.ocr.formats.wordml.styles import attribute, properties
from bibscan.text.roman import to_roman

_BULLET = "23"


class _Level(NamedTuple):
    start: int = 1
    form: str = "0"
    text: str = ""


class Lists:
    """Counts the paragraphs of each list, so they must be given in order."""

    def __init__(self, root: Element) -> None:
        definitions = {attribute(each, "listDefId"): each for each in root.iterfind("{*}lists/{*}listDef")}
        self._levels: dict[tuple[str, int], _Level] = {}
        self._counts: dict[str, dict[int, int]] = {}
        for instance in root.iterfind("{*}lists/{*}list"):
            name, definition = (
                attribute(instance, "ilfo"),
                definitions.get(attribute(instance.find("{*}ilst"))),
            )
            for level in [
                *([] if definition is None else definition.iter("{*}lvl")),
                *instance.iter("{*}lvl"),
            ]:
                given = properties(level)
                self._levels[name, _depth(level)] = _Level(
                    int(given.get("start", 1)), given.get("nfc", "0"), given.get("lvlText", "")
                )
            for override in instance.iterfind("{*}lvlOverride"):
                if start := attribute(override.find("{*}startOverride")):
                    key = name, _depth(override)
                    self._levels[key] = self._levels.get(key, _Level())._replace(start=int(start))

    def label(self, paragraph: Element) -> str:
        given = properties(paragraph.find("{*}pPr/{*}listPr"))
        name, depth = given.get("ilfo", ""), int(given.get("ilvl", 0))
        if (level := self._levels.get((name, depth))) is None:
            return ""
        if level.form == _BULLET:
            # Symbol fonts keep their bullets in the private use area.
            return level.text if level.text.isprintable() and level.text else "•"
        counts = {at: count for at, count in self._counts.get(name, {}).items() if at <= depth}
        counts[depth] = counts.get(depth, level.start - 1) + 1
        self._counts[name] = counts

        def number(place: re.Match[str]) -> str:
            outer = self._levels.get((name, int(place[1]) - 1), level)
            return _written(counts.get(int(place[1]) - 1, outer.start), outer.form)

        return re.sub(r"%([1-9])", number, level.text)


def _depth(element: Element) -> int:
    return int(attribute(element, "ilvl") or 0)


def _written(count: int, form: str) -> str:
    if form not in ("1", "2", "3", "4") or not 0 < count < 4000:
        return str(count)
    capitals = to_roman(count) if form in "12" else chr(ord("A") + (count - 1) % 26) * ((count + 25) // 26)
    return capitals if form in "13" else capitals.lower()
