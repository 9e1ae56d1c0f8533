"""Learns the soft rules' weights from labelled entries, by maximum likelihood near the written ones.

The gradient for a rule is how often it is expected to be broken, less how often the labels break it.
"""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bibscan.errors import UsageError
from bibscan.segment.labelling import NO_FIELD, Facts, Floats, token_labels
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.grounding.batch import MAX_TOKENS, in_parts, select, token_indexes
from bibscan.segment.mln.grounding.network import Network, ground
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.expectation import expected_breaches
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.mln.language.statements import MAX_WEIGHT, Rule
from bibscan.segment.tokens import Ints, Tokens

log = logging.getLogger(__name__)

SPREAD = 2.0  # the prior's standard deviation around each written weight

_ROUNDS = 60
_FIRST_STEP, _LONGEST_STEP, _SHORTEST_STEP = 0.3, 2.0, 0.01
_SWEEPS = 200  # of MC-SAT: the rounds even out its noise
_RULED_OUT = -1e4  # more than soft rules can outweigh, and less than a hard rule costs


@dataclass(frozen=True)
class Learned:
    weights: dict[Rule, float]
    examples: int  # that were learned from


def learn(program: Program, tokens: Tokens, facts: Facts) -> Learned:
    """Tokens outside all spans, and types that are not given, may be anything."""
    soft = [rule for rule in program.rules if rule.weight is not None]
    usable = _usable(program, tokens, facts)
    parts = list(_parts(program, *select(tokens, facts, usable, program.vocabulary)))
    written = np.array([rule.weight for rule in soft], np.float64)

    def gradient(weights: Floats) -> Floats:
        scores = Scores(program, dict(zip(soft, weights.tolist(), strict=True)))
        slope = (written - weights) / SPREAD**2
        for _, network, labels in parts:
            free, given = (expected_breaches(network, scores, bias, _SWEEPS) for bias in (Bias(), labels))
            slope += [free[rule] - given[rule] for rule in soft]
        return slope

    return Learned(dict(zip(soft, _ascend(gradient, written).tolist(), strict=True)), len(usable))


def _ascend(gradient: Callable[[Floats], Floats], start: Floats) -> Floats:
    """Rprop. It needs only the signs, so rules that fire at every token and rare ones move alike."""
    weights, steps, before = start, np.full(len(start), _FIRST_STEP), np.zeros(len(start))
    for _ in range(_ROUNDS):
        slope = gradient(weights)
        direction = np.sign(slope) * (np.abs(slope) > 1e-3)
        turned = direction * before < 0
        steps = np.minimum(steps * np.select([turned, direction * before > 0], [0.5, 1.2], 1), _LONGEST_STEP)
        before = np.where(turned, 0, direction)
        weights = np.clip(weights + before * steps, -MAX_WEIGHT, MAX_WEIGHT)
        if (steps[direction != 0] < _SHORTEST_STEP).all():
            break
    return weights


def _parts(program: Program, tokens: Tokens, facts: Facts) -> Iterator[tuple[Ints, Network, Bias]]:
    """Each with the bias that holds it to its labels."""
    gold, _ = token_labels(tokens, program.fields)
    numbers = {name: number for number, name in enumerate(program.types)}
    types = np.array([numbers.get(entry.type, NO_FIELD) for entry in tokens.entries])
    labels = Bias(_held_to(gold, len(program.fields)), _held_to(types, len(program.types)))
    for entries, network in in_parts(program, tokens, facts, ground):
        yield entries, network, labels.of(token_indexes(tokens, entries), entries)


def _held_to(given: Ints, choices: int) -> Floats:
    return np.where((given[:, None] == np.arange(choices)) | (given[:, None] == NO_FIELD), 0, _RULED_OUT)


def _usable(program: Program, tokens: Tokens, facts: Facts) -> Ints:
    """The entries whose labels the hard rules allow. Warns of the others, and of unknown labels."""
    entries = tokens.entries
    labels = {span.label for entry in entries for span in entry.spans}
    if labels.isdisjoint(program.fields):
        raise UsageError(f"no entry has a span with one of the profile's fields: {', '.join(program.fields)}")
    for kind, found, known in (
        ("field", labels, program.fields),
        ("type", {it.type for it in entries}, program.types),
    ):
        if unknown := sorted(name for name in found if name and name not in known):
            log.warning(
                "the profile has no %s %s; the rules are left to choose one there", kind, ", ".join(unknown)
            )
    usable = np.zeros(len(entries), np.bool_)
    for part, network, held in _parts(program, tokens, facts):
        usable[part] = solve(network, Scores(program), held, sweeps=1).score > _RULED_OUT / 2
    if not usable.any():
        raise UsageError("the labels of every entry break a hard rule; `bibscan explain` shows which")
    if left_out := [entries[at].id or str(at + 1) for at in np.flatnonzero(~usable).tolist()]:
        why = f"their labels break a hard rule, or they have no tokens or over {MAX_TOKENS}"
        some = ", ".join(left_out[:5]) + ", ..." * (len(left_out) > 5)
        log.warning("%d of %d entries are left out, as %s: %s", len(left_out), len(entries), why, some)
    return np.flatnonzero(usable)
