"""The articles or chapters of a volume, as far as each has a reference list of its own."""

from dataclasses import dataclass, field

from bibscan.records.entry import Entry
from bibscan.records.volume import Passage, Volume

_PARAGRAPH = 200  # characters; shorter text between two entries is a subheading or a caption


@dataclass
class Part:
    passages: dict[int, Passage] = field(default_factory=dict)  # body and notes, by their index in the volume
    entries: list[Entry] = field(default_factory=list)


def parts_of(volume: Volume) -> list[Part]:
    """A list serves the text before it, and the last one also what follows it."""
    items: list[tuple[int, Passage | Entry]] = [
        *(
            (index, passage)
            for index, passage in enumerate(volume.passages)
            if passage.kind in ("body", "note")
        ),
        *enumerate(volume.entries),
    ]
    parts = [Part()]
    for index, item in sorted(items, key=lambda pair: _place(pair[1])):
        if isinstance(item, Entry):
            parts[-1].entries.append(item)
            continue
        if parts[-1].entries and item.kind == "body" and len(item.text) > _PARAGRAPH:
            parts.append(Part())
        parts[-1].passages[index] = item
    if len(parts) > 1 and not parts[-1].entries:
        last = parts.pop()
        parts[-1].passages |= last.passages
    return parts


def _place(item: Passage | Entry) -> tuple[int, int]:
    return (item.regions[0].page, item.regions[0].line) if item.regions else (0, 0)
