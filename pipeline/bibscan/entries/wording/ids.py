"""Ids that stay the same when pages are added, removed or read again."""

import re
from collections import Counter

from bibscan.entries.splitting.cues import YEAR, begins_with_date, begins_with_ditto
from bibscan.text.folding import fold

_NAME = re.compile(r"[^\W\d_]{2,20}")


class Ids:
    """The volume's name and the entry's number: "26.771". Without a number: "harbours.quiroga1995".

    Nothing after the volume's name holds a full stop, so no two volumes can give the same id.
    """

    def __init__(self, volume: str) -> None:
        self._volume = volume
        self._uses: Counter[str] = Counter()
        self._name = "entry"

    def next(self, number: str, text: str) -> str:
        key = number or self._key(text)
        self._uses[key] += 1
        return f"{self._volume}.{key}" + (f"-{self._uses[key]}" if self._uses[key] > 1 else "")

    def _key(self, text: str) -> str:
        if (
            not begins_with_ditto(text)
            and not begins_with_date(text)
            and (name := _NAME.search(fold(text[:60])))
        ):
            self._name = name[0]
        year = YEAR.search(text)
        return self._name + (year[0] if year else "")
