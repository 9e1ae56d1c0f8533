"""Random rule sets, and brute force as the judge of the Markov logic engine.

A random rule comes both as text and as a Python function that counts its breaches, so that the judge shares
nothing with the engine, not even the parser.
"""

from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.program import compile_rules
from bibscan.segment.mln.rulebook import Rulebook
from bibscan.segment.mln.segmenter import MarkovSegmenter
from bibscan.segment.tokens import tokenize

FIELDS, TYPES = ("a", "b", "c"), ("x", "y")


def profile_with(fields=FIELDS, types=TYPES, folder=None, rules=""):
    """Written to `folder` with these rules, or else only in memory."""
    manifest = {"fields": list(fields), "types": list(types)}
    if folder is None:
        return Profile((Path("nowhere"),), (("test", {"profile": manifest}),))
    (folder / "profile.toml").write_text("".join(f"{key} = {value}\n" for key, value in manifest.items()))
    (folder / "rules.mln").write_text(rules)
    return Profile.load(folder)


def program_of(rules, fields=FIELDS, types=TYPES):
    return compile_rules(Rulebook.of(profile_with(fields, types), {"rules.mln": rules}))


def label(rules, *texts, facts=None, fields=FIELDS, types=TYPES):
    tokens = tokenize([Entry(text) if isinstance(text, str) else text for text in texts])
    return MarkovSegmenter(program_of(rules, fields, types)).label(tokens, facts or Facts())


@dataclass
class Worlds:
    """All labellings of one entry at once."""

    words: list[str]
    labels: np.ndarray  # worlds by tokens
    types: np.ndarray

    @staticmethod
    def of(text):
        words = text.split()
        rows = np.array(list(product(range(len(TYPES)), *[range(len(FIELDS))] * len(words))))
        return Worlds(words, rows[:, 1:], rows[:, 0])

    def has(self, field, at):
        return self.labels[:, at] == field if 0 <= at < len(self.words) else np.zeros(len(self.types), bool)

    def truth(self, name, value, at):
        """None where the atom asks for the field of a token that does not exist."""
        exists = 0 <= at < len(self.words)
        word = self.words[at] if exists else ""
        evidence = {"IsDigit": word.isdigit(), "IsCapital": word[:1].isupper(), "Comma": word.endswith(",")}
        if name in evidence:
            return np.full(len(self.types), evidence[name] or (name == "IsDigit" and word[:-1].isdigit()))
        if name in ("Type", "HasField"):
            return self.types == value if name == "Type" else (self.labels == value).any(axis=1)
        if not exists:
            return None
        return {
            "InField": self.has(value, at),
            "Starts": self.has(value, at) & ~self.has(value, at - 1),
            "Ends": self.has(value, at) & ~self.has(value, at + 1),
            "Seen": (self.labels[:, :at] == value).any(axis=1),
        }[name]


@dataclass(frozen=True)
class Condition:
    name: str
    value: int = 0
    variable: str = ""
    offset: int = 0
    negated: bool = False

    def written(self, negated):
        at = f"{self.variable}{self.offset:+}" if self.offset else self.variable
        field = f"F{FIELDS[self.value]}"
        atom = {
            "Type": f"Type(c, T{TYPES[self.value % len(TYPES)]})",
            "HasField": f"HasField(c, {field})",
            "Comma": f"FollowedBy(c, {at}, COMMA)",
            "IsDigit": f"IsDigit(c, {at})",
            "IsCapital": f"IsCapital(c, {at})",
        }.get(self.name, f"{self.name}(c, {field}, {at})")
        return "!" * negated + atom


@dataclass(frozen=True)
class RandomRule:
    """Broken where all conditions hold, for positions that ascend in the order of their names."""

    conditions: tuple[Condition, ...]
    weight: float | None

    @property
    def variables(self):
        return sorted({it.variable for it in self.conditions} - {""})

    def __str__(self):
        *given, last = self.conditions
        parts = [it.written(it.negated) for it in given]
        parts += [" < ".join(self.variables)] * (len(self.variables) > 1)
        text = (", ".join(parts) + " => " if parts else "") + last.written(not last.negated)
        return f"{text}." if self.weight is None else f"{self.weight} {text}"

    def breaches(self, worlds):
        count = np.zeros(len(worlds.types))
        for positions in product(range(len(worlds.words)), repeat=len(self.variables)):
            at = dict(zip(self.variables, positions, strict=True))
            truths = [
                worlds.truth(it.name, it.value, at.get(it.variable, 0) + it.offset) for it in self.conditions
            ]
            if list(positions) == sorted(set(positions)) and not any(it is None for it in truths):
                count += np.all(
                    [it != own.negated for it, own in zip(truths, self.conditions, strict=True)], axis=0
                )
        return count


def random_text(random):
    words = (
        random.choice(["Ab", "cd", "12"]) + random.choice(["", "", ","]) for _ in range(random.randint(1, 5))
    )
    return " ".join(words)


def random_rules(random, general):
    """Rules of the chain and the automaton, and that many which neither can take."""

    def query(name, variable="", offset=0):
        value = random.randrange(len(TYPES if name == "Type" else FIELDS))
        return Condition(name, value, variable, offset, random.random() < 0.4)

    def rule(*queries, hard=0.12):
        name = random.choice(["IsDigit", "IsCapital", "Comma"])
        evidence = [Condition(name, 0, "i", random.randint(-1, 1), random.random() < 0.3)] * random.randint(
            0, 1
        )
        typed = [query("Type")] * (random.random() < 0.3)
        weight = None if random.random() < hard else round(random.uniform(-1.5, 2.5), 2)
        return RandomRule((*evidence, *typed, *queries), weight)

    def order(weight):
        first, second = (Condition("InField", random.randrange(len(FIELDS)), name) for name in "hj")
        between = [Condition("InField", first.value, "i", negated=True)] * (first.value == second.value)
        return RandomRule((*[query("Type")] * random.randint(0, 1), first, *between, second), weight)

    in_chain = [
        lambda: rule(query("InField", "i")),
        lambda: rule(query("Type")),
        lambda: rule(query(random.choice(["Starts", "Ends"]), "i", random.randint(-1, 1))),
        lambda: rule(query(random.choice(["InField", "Ends"]), "i"), query("InField", "i", 1)),
        lambda: rule(query(random.choice(["InField", "Starts"]), "i"), query("Seen", "i")),
        lambda: rule(*(query("HasField") for _ in range(random.randint(1, 2)))),
        lambda: order(None),
    ]
    beyond = [
        lambda: rule(query("InField", "i"), query("InField", "i", 2), hard=0.3),
        lambda: rule(query("Starts", "i"), query("Ends", "j"), hard=0.3),
        lambda: rule(query("InField", "i"), query("HasField"), hard=0.3),
        lambda: order(round(random.uniform(-1, 2), 2)),
    ]
    rules = [random.choice(in_chain)() for _ in range(random.randint(1, 8))]
    return rules + [random.choice(beyond)() for _ in range(general)]


@dataclass
class Judgement:
    worlds: Worlds
    scores: np.ndarray  # minus infinity where a hard rule is broken

    @staticmethod
    def of(rules, text):
        worlds = Worlds.of(text)
        scores = np.zeros(len(worlds.types))
        for rule in rules:
            count = rule.breaches(worlds)
            scores -= np.where(count > 0, np.inf, 0) if rule.weight is None else rule.weight * count
        return Judgement(worlds, scores)

    @property
    def satisfiable(self):
        return self.scores.max() > -np.inf

    @property
    def probabilities(self):
        odds = np.exp(self.scores - self.scores.max())
        return odds / odds.sum()

    @property
    def marginals(self):
        return np.tensordot(self.probabilities, self.worlds.labels[:, :, None] == np.arange(len(FIELDS)), 1)

    def index_of(self, labels, kind):
        return np.flatnonzero((self.worlds.labels == labels).all(axis=1) & (self.worlds.types == kind))[0]
