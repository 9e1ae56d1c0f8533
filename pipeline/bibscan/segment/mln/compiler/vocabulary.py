"""The names that rules may use, and the arguments that each predicate takes."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from pathlib import Path

from bibscan.segment.mln.language.parser import parse
from bibscan.segment.mln.language.statements import Declaration, Fact, Statement


class Sort(Enum):
    """Each value is how a message names it."""

    ENTRY = "an entry"
    POSITION = "a position"
    NUMBER = "a number"
    WORD = "a word"
    FIELD = "a field"
    TYPE = "a type"
    DELIMITER = "a delimiter"
    CUE = "the name of a delimiter or of evidence about a token"


@dataclass(frozen=True)
class Signature:
    sorts: tuple[Sort, ...]
    owners: tuple[tuple[int, int], ...] = ()  # which argument is a position in which other

    @staticmethod
    def of(*sorts: Sort) -> "Signature":
        """A position lies in the entry named last before it, or else in the first."""
        entries = [at for at, sort in enumerate(sorts) if sort is Sort.ENTRY]
        positions = [at for at, sort in enumerate(sorts) if sort is Sort.POSITION and entries]
        return Signature(
            sorts, tuple((at, max(entries[:1] + [e for e in entries if e < at])) for at in positions)
        )

    @property
    def is_cue(self) -> bool:
        """Whether it is true or false of one token, and so can be held as an array over the tokens."""
        return self.sorts[:2] == CUE.sorts and set(self.sorts[2:]) <= {Sort.DELIMITER, Sort.CUE}


CUE = Signature.of(Sort.ENTRY, Sort.POSITION)

# What the compiler puts for other atoms. A rule cannot write these names.
EXISTS = "exists"
SPELT = "spelt"
SOMEWHERE = "somewhere"

QUERIES = {
    "Type": Signature.of(Sort.ENTRY, Sort.TYPE),
    "HasField": Signature.of(Sort.ENTRY, Sort.FIELD),
    **dict.fromkeys(
        ("InField", "Starts", "Ends", "Seen"), Signature.of(Sort.ENTRY, Sort.FIELD, Sort.POSITION)
    ),
}
BUILT_IN = {
    **QUERIES,
    **dict.fromkeys(("First", "Last", "IsItalic", "IsSmallCaps", "IsBold", EXISTS, SPELT, SOMEWHERE), CUE),
    **dict.fromkeys(("FollowedBy", "PrecededBy"), Signature.of(*CUE.sorts, Sort.DELIMITER)),
    **dict.fromkeys(("Earlier", "Later"), Signature.of(*CUE.sorts, Sort.CUE)),
    "Anywhere": Signature.of(Sort.ENTRY, Sort.CUE),
    "Token": Signature.of(Sort.WORD, Sort.POSITION, Sort.ENTRY),
    "Next": Signature.of(Sort.POSITION, Sort.POSITION),
}
_SUFFIXES = {
    "phrase": ("", "Start", "End"),
    "stretch": ("", "Start", "End"),
    "brackets": ("", "Start", "End", "Nested"),
}
_FACT_SORTS = {"entry": Sort.ENTRY, "position": Sort.POSITION, "number": Sort.NUMBER}


class Vocabulary:
    def __init__(self, fields: Sequence[str], types: Sequence[str], statements: Iterable[Statement]) -> None:
        self.constants = {Sort.FIELD: _numbered("F", fields), Sort.TYPE: _numbered("T", types)}
        self.signatures = dict(BUILT_IN)
        self.declarations: dict[str, Declaration] = {}  # by each name that one brings
        self.facts: dict[str, Fact] = {}
        self._origins: dict[str, Statement] = {}
        for statement in statements:
            if isinstance(statement, Declaration):
                self._declare(statement)
            elif isinstance(statement, Fact):
                self._declare_fact(statement)
        self.predeclared = {it.name for it in _prelude() if it.name not in self._origins}
        for declaration in _prelude():
            if declaration.name in self.predeclared:
                self._declare(declaration)

    def add(self, name: str, signature: Signature | None, origin: Statement) -> None:
        if name in BUILT_IN:
            raise origin.error(f"expected a new name, but {name} is built in")
        if first := self._origins.get(name):
            raise origin.error(
                f"expected a new name, but {name} is declared in {first.file}, line {first.line}"
            )
        self._origins[name] = origin
        if signature:
            self.signatures[name] = signature

    def reserve(self, name: str) -> None:
        """Lets a definition take a name of the prelude."""
        if name in self.predeclared:
            self.predeclared.remove(name)
            del self.declarations[name], self._origins[name]
            self.signatures.pop(name, None)

    def is_a(self, kind: str, name: str) -> bool:
        return name in self.declarations and self.declarations[name].kind == kind

    def is_name_of(self, sort: Sort, name: str) -> bool:
        """Whether this constant may stand for an argument of that sort."""
        if sort is Sort.CUE and self.signatures.get(name) == CUE:
            return name[0].isupper()
        if sort in (Sort.DELIMITER, Sort.CUE):
            return self.is_a("delimiter", name)
        return name in self.constants.get(sort, ())

    def names_of(self, sort: Sort) -> list[str]:
        names = dict.fromkeys([*self.constants.get(sort, ()), *self.declarations, *self.signatures])
        return [name for name in names if self.is_name_of(sort, name)]

    def _declare(self, declaration: Declaration) -> None:
        for suffix in _SUFFIXES.get(declaration.kind, ("",)):
            self.add(declaration.name + suffix, None if declaration.kind == "delimiter" else CUE, declaration)
            self.declarations[declaration.name + suffix] = declaration

    def _declare_fact(self, fact: Fact) -> None:
        if wrong := [sort for sort in fact.sorts if sort not in _FACT_SORTS]:
            raise fact.error(f"expected entry, position or number, found `{wrong[0]}`")
        if "entry" not in fact.sorts:
            raise fact.error("expected an entry among the arguments")
        self.add(fact.name, Signature.of(*(_FACT_SORTS[sort] for sort in fact.sorts)), fact)
        self.facts[fact.name] = fact


def suggestion(name: str, known: Iterable[str]) -> str:
    return "".join(f" (did you mean {close}?)" for close in difflib.get_close_matches(name, list(known), 1))


def _numbered(prefix: str, names: Sequence[str]) -> dict[str, int]:
    return {prefix + re.sub(r"\W", "_", name): number for number, name in enumerate(names)}


@cache
def _prelude() -> list[Declaration]:
    path = Path(__file__).parents[1] / "language" / "prelude.mln"
    return [
        item for item in parse(path.read_text(encoding="utf-8"), str(path)) if isinstance(item, Declaration)
    ]
