"""Why an entry is labelled as it is: its evidence, the rules that it breaks, those that beat its rivals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace

import numpy as np

from bibscan.errors import UsageError
from bibscan.segment.labelling import Facts, Floats
from bibscan.segment.mln.compiler.clauses import Clause
from bibscan.segment.mln.compiler.moves import delay
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.vocabulary import BUILT_IN, CUE
from bibscan.segment.mln.grounding.batch import MAX_TOKENS, segmentable, select
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.network import ground, ground_clauses
from bibscan.segment.mln.inference.chain.arrays import HARD, Solution
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Tokens

_RIVALS = 3
_NEAR = 10  # beyond the first, only rivals within this score are of interest
_FIRMLY, _AT_ALL_COSTS = -1e4, -100 * HARD  # against the soft rules, and against the hard ones too
_STYLES = ("IsItalic", "IsSmallCaps", "IsBold")


@dataclass(frozen=True)
class Reading:
    """One way to label the entry."""

    type: str | None
    fields: tuple[str, ...]  # one for each token
    score: float
    breaches: Mapping[Rule, list[int | None]]  # for each time that a rule is broken its first token, if any


@dataclass(frozen=True)
class Explanation:
    best: Reading
    confidence: float
    proven: bool
    marginals: Floats  # tokens by fields
    type_marginals: Floats
    cues: Mapping[str, list[int]]  # evidence about tokens, and where it holds
    about_entry: list[str]


class Explainer:
    def __init__(self, program: Program, tokens: Tokens, facts: Facts, entry: int) -> None:
        if not 0 < (length := int(tokens.lengths[entry])) <= MAX_TOKENS:
            raise UsageError(f"the entry has {length:,} tokens; the rules segment from 1 to {MAX_TOKENS:,}")
        needed = segmentable(tokens) if program.joins_entries else np.array([entry])
        self._program, self._scores = program, Scores(program)
        self._evidence = Evidence(program, *select(tokens, facts, needed, program.vocabulary))
        self._network = ground(self._evidence)
        self._entry = int(np.searchsorted(needed, entry))
        self._tokens = self._network.tokens.offsets[self._entry] + np.arange(length)
        self._steps = self._network.step_of_token[self._tokens]
        self._clauses = []
        for clauses in ground_clauses(program.routes.clauses, self._evidence):
            own = self._network.entry_of_step[clauses.steps] == self._entry
            self._clauses.append(replace(clauses, steps=clauses.steps[own.any(axis=1)]))

    def explanation(self) -> Explanation:
        solution, evidence = solve(self._network, self._scores, Bias()), self._evidence
        vocabulary = self._program.vocabulary
        used = [name for name in vocabulary.signatures if name in self._program.used_names]
        named = [
            *_STYLES,
            *(name for name in used if name not in BUILT_IN and vocabulary.signatures[name] == CUE),
        ]
        cues = {name: np.flatnonzero(evidence.cue(name)[self._tokens]).tolist() for name in sorted(named)}
        return Explanation(
            self._reading(solution),
            0 if solution.breaks_hard_rule[self._entry] else min(solution.confidence[self._entry], 1),
            solution.proven[self._entry],
            solution.marginals[self._steps, :-1],
            solution.type_marginals[self._entry],
            {name: where for name, where in cues.items() if where},
            [
                name
                for name in used
                if evidence.is_about_entry(name) and evidence.entries_where(name)[self._entry]
            ],
        )

    def rivals(self, best: Reading) -> list[Reading]:
        """The best of the readings in which a field loses its first or last token, or the type changes."""
        fields = best.fields
        edges = [at for at, field in enumerate(fields) if fields[max(at - 1, 0) : at + 2] != (field,) * 3]
        found = [self._held_to({}, set(self._program.types) - {best.type}, _FIRMLY)]
        found += [
            self._held_to({at: set(self._program.fields) - {fields[at]}}, None, _FIRMLY) for at in edges
        ]
        distinct = {(it.type, it.fields): it for it in found if (it.type, it.fields) != (best.type, fields)}
        rivals = sorted(distinct.values(), key=lambda it: -it.score)
        return rivals[:1] + [it for it in rivals[1:_RIVALS] if it.score > best.score - _NEAR]

    def given(self, fields: Mapping[int, str], kind: str | None) -> Reading:
        """The best reading with these fields at these tokens, and of this type, even against hard rules."""
        return self._held_to({at: {fields[at]} for at in fields}, {kind} if kind else None, _AT_ALL_COSTS)

    def _held_to(
        self, fields: Mapping[int, Set[str]], types: Set[str | None] | None, otherwise: float
    ) -> Reading:
        program, tokens = self._program, self._network.tokens
        field_bias = np.zeros((len(tokens), len(program.fields)))
        type_bias = np.zeros((len(tokens.entries), len(program.types)))
        for at, allowed in fields.items():
            field_bias[self._tokens[at]] = [otherwise * (it not in allowed) for it in program.fields]
        if types is not None:
            type_bias[self._entry] = [otherwise * (it not in types) for it in program.types]
        return self._reading(solve(self._network, self._scores, Bias(field_bias, type_bias), sweeps=1))

    def _reading(self, solution: Solution) -> Reading:
        moves = self._network.moves_of(solution.labels, solution.types)
        breaches: defaultdict[Rule, list[int | None]] = defaultdict(list)
        for clauses in self._clauses:
            for steps in clauses.steps[clauses.broken_by(moves)].tolist():
                breaches[clauses.clause.rule].append(
                    min(self._positions(clauses.clause, steps), default=None)
                )
        return Reading(
            self._program.types[solution.types[self._entry]],
            tuple(self._program.fields[label] for label in solution.labels[self._steps]),
            -sum(self._scores.weights[rule] * len(times) for rule, times in breaches.items()),
            breaches,
        )

    def _positions(self, clause: Clause, steps: Iterable[int]) -> Iterator[int]:
        for literal, step in zip(clause.literals, steps, strict=True):
            if literal.position is not None and self._network.entry_of_step[step] == self._entry:
                yield int(step - delay(literal) - self._steps[0])
