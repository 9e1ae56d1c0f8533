"""What `explain` prints."""

import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from bibscan.cli.tables import table
from bibscan.records.entry import Entry
from bibscan.segment.labelling import Floats
from bibscan.segment.mln.analysis.explanation import Explanation, Reading
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import tokenize

_WORTH_NAMING = 0.005  # a probability


class Report:
    def __init__(self, program: Program, entry: Entry, explanation: Explanation) -> None:
        self._program, self._id, self._explanation, self._best = (
            program,
            entry.id,
            explanation,
            explanation.best,
        )
        tokens = tokenize([entry])
        # A delimiter is parted at its last space, so that an opening mark goes with the word after it.
        pairs = zip(tokens.end[:-1].tolist(), tokens.start[1:].tolist(), strict=True)
        starts = [
            0,
            *(entry.text.rfind(" ", end, start) + 1 or start for end, start in pairs),
            len(entry.text),
        ]
        text = "".join("⇥" if char == "\t" else char if char.isprintable() else " " for char in entry.text)
        self._pieces = [text[start:end] for start, end in pairwise(starts)]  # tokens with their delimiters

    def lines(self, rivals: Sequence[Reading]) -> Iterator[str]:
        yield from self._summary()
        yield from ("", *self._tokens())
        if joint := self._joint_evidence():
            yield from ("", "Joint evidence", _indented(table(("fact", "tokens"), joint)))
        broken = [
            (self._cost(rule, len(times)), _ranges(times), rule.place, rule.text)
            for rule, times in sorted(
                self._best.breaches.items(), key=lambda it: self._rank(it[0], len(it[1]))
            )
        ]
        yield from (
            "",
            "Broken rules",
            _indented(table(("score", "tokens", "place", "rule"), broken) if broken else "none"),
        )
        for rival in rivals:
            yield from ("", *self._against(rival))

    def _summary(self) -> Iterator[str]:
        explanation, best = self._explanation, self._best
        head = f"{self._id}: " * bool(self._id) + f"{best.type}, " * bool(best.type)
        yield f"{head}confidence {explanation.confidence:.2f}"
        if any(rule.weight is None for rule in best.breaches):
            yield "No labelling keeps all hard rules. This one breaks the fewest."
        if not explanation.proven:
            yield "The search was cut short, so a better labelling may exist."
        yield from self._spans(best)
        if others := _likely(self._program.types, explanation.type_marginals, best.type):
            yield f"Other types: {others}"
        if explanation.about_entry:
            yield f"True of the entry: {' '.join(explanation.about_entry)}"

    def _spans(self, reading: Reading, unless_in: Reading | None = None) -> Iterator[str]:
        known = _runs(unless_in.fields) if unless_in else []
        width = max(map(len, self._program.fields))
        for run in _runs(reading.fields):
            if run not in known:
                field, first, stop = run
                yield f"  {field:{width}}  {''.join(self._pieces[first:stop]).strip()}"

    def _tokens(self) -> Iterator[str]:
        explanation, fields = self._explanation, self._program.fields
        rows = [
            (
                at,
                piece.strip(" "),
                field,
                f"{marginals[fields.index(field)]:.2f}",
                _likely(fields, marginals, field),
                "|",
            )
            for at, (piece, field, marginals) in enumerate(
                zip(self._pieces, self._best.fields, explanation.marginals, strict=True)
            )
        ]
        header, *lines = table(("i", "token", "field", "p", "or", "evidence"), rows).split("\n")
        yield header
        width = max(shutil.get_terminal_size((110, 24)).columns, len(header) + 30)
        for at, line in enumerate(lines):
            cues = " ".join(name for name, where in explanation.cues.items() if at in where)
            indent = " " * (len(line) - 1)
            yield (
                textwrap.fill(cues, width, initial_indent=line[:-1], subsequent_indent=indent)
                or line[:-1].rstrip()
            )

    def _joint_evidence(self) -> list[tuple[str, str]]:
        facts = self._program.vocabulary.facts
        return [(name, _ranges(where)) for name, where in self._explanation.cues.items() if name in facts]

    def _against(self, rival: Reading) -> Iterator[str]:
        best = self._best
        if (rival.type, rival.fields) == (best.type, best.fields):
            yield "That is how the entry is labelled."
            return
        more = {
            rule: len(rival.breaches.get(rule, ())) - len(best.breaches.get(rule, ()))
            for rule in self._program.rules
        }
        forbidden = any(rule.weight is None and count > 0 for rule, count in more.items())
        margin = "breaks a hard rule" if forbidden else f"scores {best.score - rival.score:.4g} less"
        yield f"Rules that won against this reading, which {margin}"
        if rival.type != best.type:
            yield f"  as a type: {rival.type}"
        yield from self._spans(rival, unless_in=best)
        rows = [
            (self._cost(rule, count), _ranges(self._only_in(rule, rival)), rule.place, rule.text)
            for rule, count in sorted(more.items(), key=lambda it: self._rank(*it))
            if count
        ]
        yield _indented(
            table(("score", "tokens", "place", "rule"), rows) if rows else "No rule tells them apart."
        )

    def _only_in(self, rule: Rule, rival: Reading) -> set[int | None]:
        return set(rival.breaches.get(rule, ())) ^ set(self._best.breaches.get(rule, ()))

    @staticmethod
    def _cost(rule: Rule, times: int) -> str:
        return "hard" if rule.weight is None else f"{-rule.weight * times:+.4g}"

    @staticmethod
    def _rank(rule: Rule, times: int) -> float:
        return -times * (np.inf if rule.weight is None else rule.weight) if times else 0


def _runs(fields: Sequence[str]) -> list[tuple[str, int, int]]:
    runs = ((field, [at for at, _ in run]) for field, run in groupby(enumerate(fields), lambda it: it[1]))
    return [(field, at[0], at[-1] + 1) for field, at in runs]


def _likely(names: Sequence[str | None], probabilities: Floats, but: str | None) -> str:
    order = [
        at for at in np.argsort(-probabilities) if names[at] != but and probabilities[at] >= _WORTH_NAMING
    ]
    return ", ".join(f"{names[at]} {probabilities[at]:.2f}" for at in order[:2])


def _ranges(positions: Iterable[int | None]) -> str:
    ordered = sorted({at for at in positions if at is not None})
    runs = ([at for _, at in run] for _, run in groupby(enumerate(ordered), lambda it: it[1] - it[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _indented(text: str) -> str:
    return textwrap.indent(text, "  ")
