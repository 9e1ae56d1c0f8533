"""The citations of a volume, from its body and its notes, with the entries that they mean."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from msgspec.structs import replace

from bibscan.articles.citations.finder import CitationFinder
from bibscan.articles.citations.mention import Mention, linked
from bibscan.articles.citations.sentences import sentence_around
from bibscan.articles.notes.memory import Recall, WorkMemory
from bibscan.articles.notes.reader import Note, NoteReader, Reference
from bibscan.articles.parts import Part, parts_of
from bibscan.profile import Profile
from bibscan.records.citation import Citation
from bibscan.records.entry import Entry
from bibscan.records.volume import Volume

_BREAK = "\n\n"


class Linker:
    def __init__(self, profile: Profile) -> None:
        self._finder = CitationFinder(profile)
        self._notes = NoteReader(profile)

    def linked(self, volume: Volume) -> tuple[list[Entry], list[Citation]]:
        """The entries made from notes, and all citations."""
        made: list[Entry] = []
        citations: list[Citation] = []
        used: Counter[str] = Counter()
        for part in parts_of(volume):
            ids = [entry.id for entry in part.entries]
            mentions = self._mentions(part)
            for index, note in self._read_notes(part, mentions):
                for reference in note.references:
                    if reference.work is not None:
                        ids.append(_unique(f"{volume.name}.n{note.entry.number}", used))
                        made.append(replace(reference.entry, id=ids[-1], doc=volume.name))
                    others = [each for each in mentions[index] if not _overlaps(each, reference)]
                    mentions[index] = [*others, _as_mention(reference, note.entry.text)]
            citations += [
                _citation(mention, index, passage.text, ids)
                for index, passage in part.passages.items()
                for mention in sorted(mentions[index], key=lambda each: each.year_span)
            ]
        return made, citations

    def _mentions(self, part: Part) -> dict[int, list[Mention]]:
        """By passage, with offsets into it. Only all passages together show how the article cites."""
        text = _BREAK.join(passage.text for passage in part.passages.values())
        starts = [0, *accumulate(len(passage.text) + len(_BREAK) for passage in part.passages.values())]
        indices = list(part.passages)
        found: dict[int, list[Mention]] = defaultdict(list)
        for mention in self._finder.link(text, [(0, len(text))], list(map(_with_key, part.entries))):
            at = bisect_right(starts, mention.year_span[0]) - 1
            span, year_span = (
                (max(start - starts[at], 0), end - starts[at])
                for start, end in (mention.span, mention.year_span)
            )
            found[indices[at]].append(replace(mention, span=span, year_span=year_span))
        return found

    def _read_notes(self, part: Part, mentions: dict[int, list[Mention]]) -> Iterator[tuple[int, Note]]:
        passages = {index: passage for index, passage in part.passages.items() if passage.kind == "note"}
        notes = self._notes.segmented(
            [
                Entry(each.text, number=each.label, styles=each.styles, regions=each.regions)
                for each in passages.values()
            ]
        )
        memory = WorkMemory()
        for entry in part.entries:
            memory.add(entry)
        for index, note in zip(passages, notes, strict=True):
            memory.open_note(note.entry.number)
            references = []
            for reference in note.references:
                within = [each for each in mentions[index] if _overlaps(each, reference)]
                if listed := [each.reference for each in within if each.reference is not None]:
                    memory.cite((listed[-1],))
                    continue
                resolved = self._notes.resolved(reference, memory)
                if not within or resolved.work is not None or (resolved.recall and resolved.recall.works):
                    references.append(resolved)
            yield index, Note(note.entry, references)


def _with_key(entry: Entry) -> str:
    """With its number as the entries stage has repaired it."""
    first = entry.spans[0] if entry.spans else None
    return (
        f"[{entry.number}] {entry.text[first.end :]}"
        if entry.number and first and first.label == "number"
        else entry.text
    )


def _overlaps(mention: Mention, reference: Reference) -> bool:
    return mention.span[0] < reference.end and reference.start < mention.span[1]


def _as_mention(reference: Reference, text: str) -> Mention:
    span = reference.start, reference.end
    works = (reference.work,) if reference.work is not None else (reference.recall or Recall(())).works
    return Mention(span, span, (), None, *linked(works), sentence_around(text, span, (0, len(text))))


def _citation(mention: Mention, passage: int, text: str, ids: Sequence[str]) -> Citation:
    start, end = mention.span
    # The second year of "Smith (1990, 1993)" would not say whose it is.
    further = mention.surnames and mention.span[0] == mention.year_span[0]
    printed = f"{', '.join(mention.surnames)} {mention.year}" if further else text[start:end]
    entry = None if mention.reference is None else ids[mention.reference]
    return Citation(
        passage, start, end, printed, mention.sentence, entry, tuple(ids[each] for each in mention.candidates)
    )


def _unique(name: str, used: Counter[str]) -> str:
    used[name] += 1
    return name if used[name] == 1 else f"{name}-{used[name]}"
