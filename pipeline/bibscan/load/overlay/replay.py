"""Applying a volume's corrections, oldest first, to the machine's latest reading."""

from collections.abc import Sequence
from itertools import count, groupby
from typing import NamedTuple

from msgspec.structs import replace

from bibscan.load.overlay.alignment import Alignment, clipped, joined
from bibscan.load.overlay.change import UNCHECKED, Change, Standing
from bibscan.load.overlay.matching import find, gist
from bibscan.records.entry import Entry
from bibscan.segment.fields.parser import FieldParser, FieldSettings

_DITTO = "ditto_unresolved"


class Shown(NamedTuple):
    """An entry as users see it."""

    entry: Entry
    position: int  # of the machine's entry in whose place it stands
    part: int = 0  # among those that share the position
    status: str = "machine"
    correction: int | None = None  # the last one that touched it


class Outcome(NamedTuple):
    entries: list[Shown]
    successors: dict[int, str]  # for each position whose machine entry is not shown as it is, an id
    orphans: list[int]


def replay(machine: Sequence[Entry], corrections: Sequence[Standing], settings: FieldSettings) -> Outcome:
    shown = [Shown(entry, position) for position, entry in enumerate(machine)]
    if not corrections:
        return Outcome(shown, {}, [])
    draft = _Draft(shown)
    orphans = [correction.id for correction in corrections if not draft.apply(correction)]
    _parse_again(shown, FieldParser(settings))
    shown = [
        each._replace(part=part) if part else each
        for _, sharing in groupby(shown, key=lambda each: each.position)
        for part, each in enumerate(sharing)
    ]
    return Outcome(shown, _successors(machine, shown), orphans)


class _Draft:
    """Changes the list of entries in place."""

    def __init__(self, shown: list[Shown]) -> None:
        self._shown = shown
        self._ids = [each.entry.id for each in shown]
        self._gists = [gist(each.entry.text) for each in shown]

    def apply(self, correction: Standing) -> bool:
        change = correction.change
        run = self._unchanged(change) or find(change, [each.entry for each in self._shown], self._gists)
        if run is None:
            return False
        place = slice(run.start, run.stop)
        old = self._shown[place]
        if len(old) == len(change.after) and all(UNCHECKED in entry.flags for entry in change.after):
            return True  # the machine has learnt to cut here too, and then its fields are the better ones
        only_confirmed = correction.action == "confirm" and all(each.status != "corrected" for each in old)
        status = "confirmed" if only_confirmed else "corrected"
        del self._ids[place]
        new = []
        for at, entry in enumerate(_in_place_of([each.entry for each in old], change.after)):
            standing = old[min(at, len(old) - 1)]
            entry = replace(entry, id=self._free_id(entry.id, standing.entry.id))
            self._ids.insert(run.start + at, entry.id)
            new.append(Shown(entry, standing.position, 0, status, correction.id))
        self._shown[place] = new
        self._gists[place] = [gist(each.entry.text) for each in new]
        return True

    def _unchanged(self, change: Change) -> range | None:
        try:
            start = self._ids.index(change.before[0].id)
        except ValueError:
            return None
        run = range(start, start + len(change.before))
        texts = [each.entry.text for each in self._shown[run.start : run.stop]]
        return run if texts == [entry.text for entry in change.before] else None

    def _free_id(self, own: str, inherited: str) -> str:
        if own not in self._ids:
            return own
        names = (inherited if serial == 1 else f"{inherited}-{serial}" for serial in count(1))
        return next(name for name in names if name not in self._ids)


def _in_place_of(old: Sequence[Entry], corrected: Sequence[Entry]) -> list[Entry]:
    """Text, fields and type are the person's; the headings and the place on the page are the machine's."""
    read = joined(old)
    regions = Alignment(read.text, " ".join(entry.text for entry in corrected)).carry(read.regions)
    entries, offset = [], 0
    for entry in corrected:
        own = clipped(regions, entry.text, offset)
        entries.append(replace(entry, doc=old[0].doc, subjects=old[0].subjects, regions=own))
        offset += len(entry.text) + 1
    return entries


def _parse_again(shown: list[Shown], parser: FieldParser) -> None:
    """Corrected entries, and those after them whose ditto marks mean their authors."""

    def leans_back(at: int) -> bool:
        alone = parser.parse([shown[at].entry])[0]
        return _DITTO in alone.flags or not alone.persons

    for at in [at for at, each in enumerate(shown) if each.correction is not None]:
        start, stop = at, at + 1
        while stop < len(shown) and leans_back(stop):
            stop += 1
        while start and leans_back(start):
            start -= 1
        parsed = parser.parse([each.entry for each in shown[start:stop]])[at - start :]
        # What a person has checked is right, however odd it looks to the parser.
        shown[at] = shown[at]._replace(entry=replace(parsed[0], flags=shown[at].entry.flags))
        for later, entry in enumerate(parsed[1:], at + 1):
            if shown[later].correction is None and entry.persons != shown[later].entry.persons:
                shown[later] = shown[later]._replace(entry=entry)


def _successors(machine: Sequence[Entry], shown: Sequence[Shown]) -> dict[int, str]:
    first = {each.position: each.entry for each in reversed(shown)}
    shared = {each.position for each in shown if each.part}
    successors, standing = {}, shown[0].entry if shown else None
    for position, entry in enumerate(machine):
        standing = first.get(position, standing)
        if standing and (standing is not entry or position in shared):
            successors[position] = standing.id
    return successors
