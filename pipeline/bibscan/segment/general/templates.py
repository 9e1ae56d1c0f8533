"""The notation of `models/grammar.toml`, read into trees."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

_PIECE = re.compile(r"\{=?(?:\d+% )?|<\w+ |[}>|]|[^{}<>|]+")
_RULE = re.compile(r"[A-Za-z]\w*")
_RANGE = re.compile(r"(\d+)\.\.(\d+)")
_WEIGHT = re.compile(r"(?:(\d+)\*)?(.*)", re.DOTALL)


@dataclass(frozen=True)
class Reference:
    rule: str
    capital: bool
    habit: bool


@dataclass(frozen=True, eq=False)
class Choice:
    options: tuple[Template, ...]
    habit: bool
    chance: float  # that anything is written at all


@dataclass(frozen=True)
class Number:
    least: int
    most: int


@dataclass(frozen=True)
class Marked:
    name: str
    content: Template


Node = str | Reference | Choice | Number | Marked
Template = tuple[Node, ...]


def weighted(items: list[str]) -> list[str]:
    """Each item as often as its weight says."""
    matches = [match for item in items if (match := _WEIGHT.fullmatch(item))]
    return [match[2] for match in matches for _ in range(int(match[1] or 1))]


@cache
def parse(text: str) -> Template:
    return _options(["}", *reversed(_PIECE.findall(text))])[0]


def _options(pieces: list[str]) -> tuple[Template, ...]:
    """Takes pieces from the end of the list, up to the bracket that closes."""
    options: list[list[Node]] = [[]]
    while (piece := pieces.pop()) not in "}>":
        if piece == "|":
            options.append([])
        elif piece.startswith("<"):
            options[-1].append(Marked(piece[1:-1], _options(pieces)[0]))
        elif piece.startswith("{"):
            options[-1].append(_braces(piece, _options(pieces)))
        else:
            options[-1].append(piece)
    return tuple(map(tuple, options))


def _braces(opening: str, options: tuple[Template, ...]) -> Node:
    habit, percent = "=" in opening, opening.strip("{=% ")
    match options:
        case ((str(name),),) if not percent and _RULE.fullmatch(name):
            return Reference(name.lower(), name[0].isupper(), habit)
        case ((str(numbers),),) if not percent and (bounds := _RANGE.fullmatch(numbers)):
            return Number(int(bounds[1]), int(bounds[2]))
    return Choice(options, habit, int(percent or 100) / 100)
