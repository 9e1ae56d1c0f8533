"""Finding a corrected entry again after new OCR, which may read, number, split and join it otherwise."""

from collections.abc import Iterable, Iterator, Sequence

from rapidfuzz import fuzz, process

from bibscan.load.keys import words
from bibscan.load.overlay.change import Change
from bibscan.records.entry import Entry

# Of 100. An entry that has kept its number is recognised through more noise.
_SIMILAR = 80
_SIMILAR_WITH_NUMBER = 60
# A longer reading holds text that the person never saw, and that their correction would hide.
_MOST_GROWTH = 0.1
_STRAY_LETTERS = 8
_RIVALS = 5
_SEEDS = 5
_MOST_PIECES = 8


def gist(text: str) -> str:
    return " ".join(words(text)) or text


def rivals_of(before: Sequence[Entry], others: Iterable[str]) -> tuple[str, ...]:
    text = " ".join(gist(entry.text) for entry in before)
    close = process.extract(
        text, list(map(gist, others)), scorer=fuzz.ratio, score_cutoff=_SIMILAR_WITH_NUMBER, limit=_RIVALS
    )
    return tuple(rival for rival, _, _ in close)


def find(change: Change, entries: Sequence[Entry], gists: Sequence[str]) -> range | None:
    """The neighbouring entries that together read like the change's, before or after it."""
    versions = [" ".join(gist(entry.text) for entry in side) for side in (change.before, change.after)]
    ids = {change.before[0].id, change.after[0].id}
    numbers = {change.before[0].number, change.after[0].number} - {""}
    longest = max(map(len, versions))
    longest += max(_STRAY_LETTERS, int(longest * _MOST_GROWTH))
    scores = {}
    for run in _runs(versions, gists, [at for at, entry in enumerate(entries) if entry.number in numbers]):
        text, first = " ".join(gists[run.start : run.stop]), entries[run.start]
        score = max(fuzz.ratio(text, version) for version in versions)
        needed = _SIMILAR_WITH_NUMBER if first.number in numbers else _SIMILAR
        rival = max((fuzz.ratio(text, rival) for rival in change.rivals), default=0)
        # Between twins only the id can decide.
        if score >= needed and len(text) <= longest and (score, first.id in ids) > (rival, False):
            scores[run] = (score, first.id in ids)
    best = [run for run, score in scores.items() if score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def _runs(versions: Sequence[str], gists: Sequence[str], numbered: Sequence[int]) -> Iterator[range]:
    seeds = set(numbered)
    for version in set(versions):
        seeds.update(at for _, _, at in process.extract(version, gists, scorer=fuzz.ratio, limit=_SEEDS))
        # Where it now falls into pieces, the first of them still starts alike.
        openings = [text[:40] for text in gists]
        seeds.update(
            at for _, _, at in process.extract(version[:40], openings, scorer=fuzz.ratio, limit=_SEEDS)
        )
    starts = {start for seed in seeds for start in range(max(seed - 2, 0), seed + 1)}
    for start in starts:
        yield from (
            range(start, stop) for stop in range(start + 1, min(start + _MOST_PIECES, len(gists)) + 1)
        )
