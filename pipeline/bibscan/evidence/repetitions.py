"""Joint inference at the level of citations: an entry that repeats another, and its original, are twins."""

import re
from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher

from bibscan.evidence.keys import Keyed
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry
from bibscan.segment.fields.links import LinkReader
from bibscan.segment.tokens import tokenize

_SECURE_MATCH = 3  # tokens, as in the paper
_COMPARED = 400  # characters: author and title come first
_MOST_TWINS = 3
_NUMBER = re.compile(r"\W*0*(\d+[a-z]?)\b")
_INITIAL = re.compile(r"\D")
_VOLUME = re.compile(r"0*(\d+)")

Address = tuple[str, str]  # volume and number


class RepetitionIndex:
    def __init__(self, pointer: re.Pattern[str], links: LinkReader) -> None:
        self._pointer = pointer
        self._links = links
        self._originals: dict[Address, str] = {}
        self._repetitions: defaultdict[Address, list[str]] = defaultdict(list)

    def add(self, entries: Sequence[Entry]) -> None:
        for entry in entries:
            description, targets = self._read(entry)
            self._originals[_address(entry)] = description
            for target in targets:
                self._repetitions[target].append(description)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        pairs = [(index, twin) for index, entry in enumerate(batch.entries) for twin in self._twins(entry)]
        twins = Keyed(tokenize([Entry(twin) for _, twin in pairs]))
        for number, (index, _) in enumerate(pairs):
            keys, twin_keys = batch.of_entry(index)[:_COMPARED], twins.of_entry(number)
            at, twin_at, size = SequenceMatcher(None, keys, twin_keys, autojunk=False).find_longest_match()
            if size < _SECURE_MATCH:
                continue
            first = batch.offsets[index] + at
            marks.run("Matching", first, first + size)
            gap_after = twins.tokens.gap_after[twins.offsets[number] :]
            gaps = gap_after[twin_at : twin_at + size].nonzero()[0]
            # Where the names differ, the twin's may end in an initial or in the gap just before the match.
            if at and twin_at and (_INITIAL.fullmatch(twin_keys[twin_at - 1]) or gap_after[twin_at - 1]):
                marks.token("TwinGap", first - 1)
            elif len(gaps) == 1:
                marks.token("TwinGap", first + int(gaps[0]))

    def _twins(self, entry: Entry) -> list[str]:
        twins = self._repetitions.get(_address(entry), [])[:_MOST_TWINS]
        targets = self._read(entry)[1][:_MOST_TWINS]
        return twins + [self._originals[target] for target in targets if target in self._originals]

    def _read(self, entry: Entry) -> tuple[str, list[Address]]:
        """The text before the pointer, and what that points to."""
        pointer = self._pointer.search(entry.text.replace("\xa0", " "))
        if pointer is None:
            return entry.text[:_COMPARED], []
        links = self._links.all_in(pointer[0], "repeats")
        # Plain text names no volumes, so there the number alone has to do.
        targets = [(_volume(link.volume or entry.doc) if entry.doc else "", link.number) for link in links]
        return entry.text[: min(pointer.start(), _COMPARED)], [it for it in targets if it != _address(entry)]


def _address(entry: Entry) -> Address:
    number = _NUMBER.match(entry.number or entry.text)
    return _volume(entry.doc), number[1] if number else ""


def _volume(name: str) -> str:
    """The folder "TA_09" holds the volume that pointers call "9"."""
    return "-".join(_VOLUME.findall(name)) or name
