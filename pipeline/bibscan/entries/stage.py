"""The entries stage's entry point."""

from collections.abc import Sequence

from bibscan.records.base import Settings
from bibscan.records.entry import Entry
from bibscan.records.volume import ReadPage, Volume, VolumePage

VERSION = 1


class EntrySettings(Settings, frozen=True):
    pass


def split_volume(name: str, pages: Sequence[ReadPage], settings: EntrySettings) -> Volume:
    texts: list[str] = []
    for line in (line for read in pages if read.page for line in read.page.lines):
        if not texts or line.text.split(".")[0].isdigit():
            texts.append(line.text)
        else:
            texts[-1] += " " + line.text
    entries = tuple(Entry(text, f"{name}.{at}", name, str(at)) for at, text in enumerate(texts, 1))
    return Volume(name, tuple(VolumePage(read.name, read.source) for read in pages), entries)
