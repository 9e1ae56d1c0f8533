"""The tree of subject headings."""

from typing import NamedTuple

from bibscan.entries.rows import Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.headings import is_centred
from bibscan.entries.splitting.titles import ORDINAL, code_of
from bibscan.records.entry import Region
from bibscan.records.volume import Heading


class _Open(NamedTuple):
    code: str
    look: tuple[object, ...] | None  # None for a heading with a printed code
    size: float


class SubjectTree:
    """A code lies under those that it begins with. Headings without codes nest by their look."""

    def __init__(self, settings: EntrySettings) -> None:
        self._settings = settings
        self._open: list[_Open] = []
        self._headings: dict[str, Heading] = {}
        self.current: tuple[str, ...] = ()

    @property
    def headings(self) -> tuple[Heading, ...]:
        return tuple(self._headings.values())

    def close_all(self) -> None:
        self._open, self.current = [], ()

    def add(self, text: str, row: Row, regions: tuple[Region, ...]) -> None:
        if coded := code_of(text, self._settings):
            (code, title), look = coded, None
            known = (code[:length] for length in range(1, len(code)) if code[:length] in self._headings)
            self._open = [_Open(outer, None, row.size) for outer in known]
        else:
            code, title, look = text, text, _look(row)
            self._close_down_to(look, row.size)
        parent = self._open[-1].code if self._open else None
        if look and parent and code in self._headings and self._headings[code].parent != parent:
            code = f"{parent} / {title}"
        earlier = self._headings.get(code, Heading(code, title, parent))
        self._headings[code] = Heading(code, earlier.title, earlier.parent, earlier.regions + regions)
        self._open.append(_Open(code, look, row.size))
        self.current = tuple(dict.fromkeys(each.code for each in self._open))

    def _close_down_to(self, look: tuple[object, ...], size: float) -> None:
        for depth, outer in enumerate(self._open):
            if outer.look and (size > 1.2 * outer.size or (outer.look == look and size > outer.size / 1.2)):
                del self._open[depth:]
                return


def _look(row: Row) -> tuple[object, ...]:
    if ordinal := ORDINAL.match(row.text):
        return ordinal.lastgroup, (ordinal["decimal"] or "").count("."), (ordinal["letter"] or "").islower()
    return is_centred(row), row.text.isupper() or row.is_all("smallcaps"), row.is_all("italic")
