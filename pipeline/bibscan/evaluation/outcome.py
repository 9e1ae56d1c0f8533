"""All that `bibscan evaluate` finds out about one run or two."""

from collections.abc import Iterator, Sequence

from bibscan.errors import UsageError
from bibscan.evaluation.fields import fields_in
from bibscan.evaluation.measures import Comparison, Measures
from bibscan.evaluation.runs import Run
from bibscan.evaluation.significance import Difference, randomisation_test
from bibscan.records.base import Record
from bibscan.records.entry import Entry


class Change(Record, frozen=True):
    """An entry that two runs segment differently. Each side lists the fields that the other lacks."""

    id: str
    text: str
    first: list[tuple[str, str]]  # a label and its text
    second: list[tuple[str, str]]
    verdict: str  # "mended", "broken", or "changed" if both are wrong or there are no labels


class Result(Record, frozen=True):
    name: str
    measures: Measures | None


class Outcome(Record, frozen=True):
    runs: list[Result]
    differences: dict[str, Difference] | None = None
    changes: list[Change] | None = None


def scored_labels(gold: Sequence[Entry], wanted: Sequence[str]) -> list[str]:
    """Those that are wanted, or else all that the labelled entries have."""
    present = list(dict.fromkeys(span.label for entry in gold for span in entry.spans))
    if present and (absent := [label for label in wanted if label not in present]):
        raise UsageError(
            f"--fields: no labelled entry has a field {absent[0]}; they have {', '.join(present)}"
        )
    return list(dict.fromkeys(wanted)) or present


def evaluate(gold: Sequence[Entry], runs: Sequence[Run], wanted: Sequence[str]) -> Outcome:
    """Entries without spans are not scored, but changes in them are listed."""
    labels = scored_labels(gold, wanted)
    scored = [index for index, entry in enumerate(gold) if entry.spans]
    comparisons = [
        Comparison([gold[index] for index in scored], [run.entries[index] for index in scored], labels)
        for run in (runs if scored else ())
    ]
    results = [
        Result(run.name, comparisons[at].measures() if scored else None) for at, run in enumerate(runs)
    ]
    if len(runs) == 1:
        return Outcome(results)
    differences = randomisation_test(*comparisons) if comparisons else None
    return Outcome(
        results, differences, list(_changes(gold, runs[0].entries, runs[1].entries, labels or None))
    )


def _changes(
    gold: Sequence[Entry], first: Sequence[Entry], second: Sequence[Entry], labels: Sequence[str] | None
) -> Iterator[Change]:
    fields = zip(*(fields_in(entries, labels) for entries in (gold, first, second)), strict=True)
    for entry, a, b, (actual, before, after) in zip(gold, first, second, fields, strict=True):
        if before != after or a.type != b.type:
            verdicts = {(False, True): "mended", (True, False): "broken"} if entry.spans else {}
            verdict = verdicts.get((before == actual, after == actual), "changed")
            yield Change(entry.id, entry.text, _only_in(a, b), _only_in(b, a), verdict)


def _only_in(entry: Entry, other: Entry) -> list[tuple[str, str]]:
    kind = [("type", entry.type)] if entry.type and entry.type != other.type else []
    return kind + [
        (span.label, entry.text[span.start : span.end]) for span in entry.spans if span not in other.spans
    ]
