"""The measures of one run. All shares are percentages."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from bibscan.evaluation.fields import Field, fields_in
from bibscan.records.base import Record
from bibscan.records.entry import Entry
from bibscan.segment.labelling import Floats

NO_LABEL = "(none)"
ERROR_TYPES = ("right", "I", "II", "III", "IV")

RIGHT, ASSIGNED, ACTUAL = range(3)


class Score(Record, frozen=True):
    precision: float
    recall: float
    f1: float
    actual: int


class Scores(Record, frozen=True):
    by_label: dict[str, Score]
    micro: Score
    macro_f1: float


class Measures(Record, frozen=True):
    entries: int
    whole_entry: float
    fields: Scores  # the label and both ends are right
    tokens: Scores
    confusion: dict[str, dict[str, int]]  # tokens, by their actual label and the assigned one
    error_types: dict[str, dict[str, int]]  # fields, by label and one of ERROR_TYPES
    type_accuracy: float | None
    wrong_among_least_confident: float | None  # the share of the wrong entries in the least confident tenth


class Comparison:
    """Labelled entries, and the same entries as a run has segmented them."""

    def __init__(self, gold: Sequence[Entry], run: Sequence[Entry], labels: Sequence[str]) -> None:
        self.labels = labels
        self._gold, self._run = gold, run
        self._pairs = list(zip(fields_in(gold, labels), fields_in(run, labels), strict=True))
        self.whole = np.array([actual == assigned for actual, assigned in self._pairs])
        self.counts: Floats = np.zeros((len(gold), 3, len(labels)))  # of fields: RIGHT, ASSIGNED, ACTUAL
        for counts, (actual, assigned) in zip(self.counts, self._pairs, strict=True):
            for row, fields in zip(counts, (actual & assigned, assigned, actual), strict=True):
                for field in fields:
                    row[labels.index(field.label)] += 1

    def measures(self) -> Measures:
        confusion = Counter(pair for fields in self._pairs for pair in _token_pairs(*fields))
        errors = Counter(error for fields in self._pairs for error in _error_types(*fields))
        names = [*self.labels, NO_LABEL]
        matrix = np.array([[confusion[actual, assigned] for assigned in names] for actual in names], float)
        token_counts = np.stack([matrix.diagonal(), matrix.sum(axis=0), matrix.sum(axis=1)])[:, :-1]
        typed = [a.type == b.type for a, b in zip(self._gold, self._run, strict=True) if a.type]
        return Measures(
            len(self._gold),
            _percent(self.whole.mean()),
            self._scores(self.counts.sum(axis=0)),
            self._scores(token_counts),
            {actual: {assigned: confusion[actual, assigned] for assigned in names} for actual in names},
            {label: {kind: errors[label, kind] for kind in ERROR_TYPES} for label in self.labels},
            _percent(np.mean(typed)) if typed else None,
            self._wrong_among_least_confident(),
        )

    def _scores(self, counts: Floats) -> Scores:
        by_label = {label: _score(column) for label, column in zip(self.labels, counts.T, strict=True)}
        return Scores(by_label, _score(counts.sum(axis=1)), _percent(f1(*counts).mean()))

    def _wrong_among_least_confident(self) -> float | None:
        if self.whole.all() or all(entry.confidence is None for entry in self._run):
            return None
        order = np.argsort([entry.confidence or 0 for entry in self._run], kind="stable")
        return _percent((~self.whole[order[: -(-len(order) // 10)]]).sum() / (~self.whole).sum())


def f1(right: Floats, assigned: Floats, actual: Floats) -> Floats:
    harmonic: Floats = 2 * right / np.maximum(assigned + actual, 1)
    return harmonic


def _score(counts: Floats) -> Score:
    precision, recall = counts[RIGHT] / np.maximum(counts[[ASSIGNED, ACTUAL]], 1)
    return Score(_percent(precision), _percent(recall), _percent(f1(*counts)), int(counts[ACTUAL]))


def _percent(share: Floats | np.floating) -> float:
    return round(100 * float(share), 2)


def _token_pairs(actual: frozenset[Field], assigned: frozenset[Field]) -> Iterator[tuple[str, str]]:
    truth, claim = (
        {token: label for first, stop, label in fields for token in range(first, stop)}
        for fields in (actual, assigned)
    )
    return ((truth.get(token, NO_LABEL), claim.get(token, NO_LABEL)) for token in truth | claim)


def _error_types(actual: frozenset[Field], assigned: frozenset[Field]) -> Iterator[tuple[str, str]]:
    """One for each assigned field, and a IV for each actual field that was missed altogether."""
    for field in assigned:
        met = [other for other in actual if other.label == field.label and other.overlaps(field)]
        if field in met:
            yield field.label, "right"
        elif any(other.contains(field) for other in met):
            yield field.label, "I"
        elif any(field.contains(other) for other in met):
            yield field.label, "II"
        else:
            yield field.label, "III" if met else "IV"
    for field in actual:
        if not any(other.label == field.label and other.overlaps(field) for other in assigned):
            yield field.label, "IV"
