"""Segmented volumes of the Turkologischer Anzeiger's size, in any number, for benchmarks of the database."""

import random
import string

from msgspec.structs import replace

from bibscan.load.connection import open_database
from bibscan.load.stage import load_volume, loaded_keys
from bibscan.profile import Profile
from bibscan.records.entry import Region
from bibscan.records.geometry import Box
from bibscan.records.volume import Heading, Volume, VolumePage
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from support.invented import invented_entries

TA_ENTRIES = 62_000
_PER_VOLUME = 2385  # 26 volumes
_PER_PAGE = 10
_PER_LINE = 70
# Ten subjects, with five subheadings each and five more under each of those.
SUBJECTS = [(a, a + b, a + b + c) for a in string.ascii_uppercase[:10] for b in "ABCDE" for c in "ABCDE"]


def volumes(count):
    """One at a time, with `count` entries in all."""
    parser = FieldParser(Profile.load("ta").settings("fields", FieldSettings))
    name = 0
    for seed, done in enumerate(range(0, count, TA_ENTRIES)):
        entries = invented_entries(min(TA_ENTRIES, count - done), seed, _PER_VOLUME)
        for start in range(0, len(entries), _PER_VOLUME):
            name += 1
            yield _volume(str(name), parser.parse(entries[start : start + _PER_VOLUME]))


def fill(url, count):
    """Loads the volumes, unless the database has them already."""
    with open_database(url) as engine:
        if len(loaded_keys(engine)) * _PER_VOLUME < count:
            for volume in volumes(count):
                load_volume(engine, volume, "benchmark", Profile.load("ta"))


def _volume(name, entries):
    rng = random.Random(name)
    pages = [
        VolumePage(f"page_{number}.tif", f"page_{number}.tif", str(number), None, 1400, 2200, confidence=0.95)
        for number in range(1, len(entries) // _PER_PAGE + 2)
    ]
    headings = {
        code: Heading(code, f"Sachgebiet {code}", code[:-1] or None) for chain in SUBJECTS for code in chain
    }
    placed = [
        replace(
            entry,
            id=f"{name}.{entry.number}",
            doc=name,
            subjects=SUBJECTS[index * len(SUBJECTS) // len(entries)],
            regions=_lines(entry.text, *divmod(index, _PER_PAGE)),
            probabilities=tuple(round(1 - rng.random() ** 8 / 4, 4) for _ in entry.spans),
            confidence=round(1 - rng.random() ** 12 / 2, 4),
        )
        for index, entry in enumerate(entries)
    ]
    return Volume(name, tuple(pages), tuple(placed), tuple(headings.values()))


def _lines(text, page, slot):
    regions = []
    for line, start in enumerate(range(0, len(text), _PER_LINE)):
        top = 100 + slot * 200 + line * 40
        end = min(start + _PER_LINE, len(text))
        regions.append(Region(start, end, page, slot * 5 + line, Box(100, top, 1300, top + 36)))
    return tuple(regions)
