"""What a rule file says, statement by statement."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.segment.mln.language.formulas import Atom, Formula, Text

MAX_WEIGHT = 100


@dataclass(frozen=True, eq=False)
class Statement:
    file: str
    line: int
    text: str  # as written, on one line

    def error(self, problem: str) -> UsageError:
        return UsageError(f"{self.file}, line {self.line}: {problem}")

    @property
    def place(self) -> str:
        return f"{Path(self.file).name}:{self.line}"

    @property
    def excerpt(self) -> str:
        return textwrap.shorten(self.text, 90, placeholder=" ...")


@dataclass(frozen=True, eq=False)
class Rule(Statement):
    breach: Formula  # true where the rule is broken
    weight: float | None  # None for a hard rule
    weight_at: tuple[int, int] = (0, 0)  # where it stands in the file's text


@dataclass(frozen=True, eq=False)
class Definition(Statement):
    head: Atom
    body: Formula


@dataclass(frozen=True)
class WordList:
    path: str


Source = Text | WordList | re.Pattern[str]


@dataclass(frozen=True, eq=False)
class Declaration(Statement):
    kind: str  # word, delimiter, phrase, stretch or brackets
    name: str
    sources: tuple[Source, ...]


@dataclass(frozen=True, eq=False)
class Fact(Statement):
    name: str
    sorts: tuple[str, ...]
