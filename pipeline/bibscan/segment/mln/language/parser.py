"""Reads a rule file, and says in plain words what it expected where it cannot."""

import re
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args
from lark.exceptions import VisitError
from lark.tree import Meta

from bibscan.errors import UsageError
from bibscan.segment.mln.language.formulas import Atom, Formula, Term, Text, Variable, all_of, any_of, negate
from bibscan.segment.mln.language.patterns import compile_pattern
from bibscan.segment.mln.language.statements import (
    MAX_WEIGHT,
    Declaration,
    Definition,
    Fact,
    Rule,
    Source,
    Statement,
    WordList,
)

_TERMINALS = {
    "NAME": "a name that begins with a capital",
    "VARIABLE": "a variable",
    "NUMBER": "a number",
    "STRING": 'a "string" in straight quotes',
    "PATTERN": "a /pattern/",
    "COMPARISON": "a comparison",
    "NOT_IN": "`!in`",
    "_END": "the end of the line",
    "_IMPLIES": "`=>`",
    "_AND": "`,`",
    "_OR": "`v`",
    "_NOT": "`!`",
}
_SIGNS = {"≠": "!=", "≤": "<=", "≥": ">="}
_COMMENT = re.compile(r"""("(?:\\.|[^"\\\n])*"|/(?:\\.|[^/\\\n])+/)|(?://|#).*""")


def parse(text: str, file: str) -> list[Statement]:
    try:
        return _Builder(text, file).transform(_parser().parse(text + "\n"))
    except UnexpectedInput as error:
        raise _syntax_error(error, text, file) from None
    except VisitError as error:
        raise error.orig_exc from None


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True)


def _syntax_error(error: UnexpectedInput, text: str, file: str) -> UsageError:
    accepted = error.interactive_parser.accepts()
    token = getattr(error, "token", None)
    at = len(text.rstrip()) if token is not None and token.type == "$END" else error.pos_in_stream or 0
    rest = text[at:].partition("\n")[0].strip()
    found = f"`{rest[:30]}`" if rest else "the end of the line"
    if "FACT" in accepted:
        expected = "a rule, a definition or a declaration"
    else:
        *others, last = sorted(_described(name) for name in accepted)
        expected = f"{', '.join(others)} or {last}" if others else last
    mixed = {"_AND", "_OR"} & accepted and re.match(r"v\s|[,∨∧]", rest)
    hint = " (where `,` and `v` meet, put one of them in parentheses)" if mixed else ""
    line = text.count("\n", 0, at) + 1
    return UsageError(f"{file}, line {line}: expected {expected}, found {found}{hint}")


def _described(terminal: str) -> str:
    return _TERMINALS.get(terminal) or f"`{_parser().get_terminal(terminal).pattern.value}`"


@v_args(inline=True)
class _Builder(Transformer[Token, list[Statement]]):
    def __init__(self, text: str, file: str) -> None:
        super().__init__()
        self._text = text
        self._file = file

    def _place(self, meta: Meta) -> tuple[str, int, str]:
        written = _COMMENT.sub(lambda found: found[1] or "", self._text[meta.start_pos : meta.end_pos])
        return self._file, meta.line, " ".join(written.split())

    def _error(self, line: int | None, problem: str) -> UsageError:
        return UsageError(f"{self._file}, line {line}: {problem}")

    def start(self, *statements: Statement) -> list[Statement]:
        return list(statements)

    @v_args(meta=True)
    def rule(self, meta: Meta, parts: list[Any]) -> Rule:
        weight, first, conclusion, period = parts
        if (weight is None) == (period is None):
            both = ", not both" if period else ""
            raise self._error(meta.line, f"expected a weight before the rule or a period after it{both}")
        breach = negate(first) if conclusion is None else all_of([first, negate(conclusion)])
        return Rule(*self._place(meta), breach, *(weight or (None,)))

    @v_args(meta=True)
    def weight(self, meta: Meta, parts: list[Token]) -> tuple[float, tuple[int, int]]:
        minus, number = parts
        if float(number) > MAX_WEIGHT:
            raise self._error(
                meta.line, f"expected a weight from -{MAX_WEIGHT} to {MAX_WEIGHT}, or a hard rule"
            )
        return -float(number) if minus else float(number), (meta.start_pos, meta.end_pos)

    @v_args(meta=True)
    def definition(self, meta: Meta, parts: list[Any]) -> Definition:
        return Definition(*self._place(meta), parts[0], parts[1])

    @v_args(meta=True)
    def order(self, meta: Meta, parts: list[Any]) -> Rule:
        kind, *fields, _ = parts
        if len(set(fields)) < len(fields):
            raise self._error(meta.line, "expected each field once")
        c, i = Variable("c"), Variable("i")
        late = any_of(
            all_of([Atom("Starts", (c, str(first), i)), Atom("Seen", (c, str(second), i))])
            for first, second in combinations(fields, 2)
        )
        return Rule(*self._place(meta), all_of([Atom("Type", (c, str(kind))), late]) if kind else late, None)

    @v_args(meta=True)
    def declaration(self, meta: Meta, parts: list[Any]) -> Declaration:
        return Declaration(*self._place(meta), str(parts[0]), str(parts[1]), tuple(parts[2:]))

    @v_args(meta=True)
    def fact(self, meta: Meta, parts: list[Token]) -> Fact:
        return Fact(*self._place(meta), str(parts[0]), tuple(map(str, parts[1:])))

    def pattern(self, written: Token) -> Source:
        try:
            return compile_pattern(written)
        except (re.error, OverflowError) as error:
            problem = getattr(error, "msg", error)
            raise self._error(
                written.line, f"expected a valid pattern, but in {written}: {problem}"
            ) from None

    def word_list(self, path: Text) -> Source:
        return WordList(path.value)

    def conjunction(self, *parts: Formula) -> Formula:
        return all_of(parts)

    def disjunction(self, *parts: Formula) -> Formula:
        return any_of(parts)

    def negation(self, formula: Formula) -> Formula:
        return negate(formula)

    def comparisons(self, *parts: Any) -> Formula:
        triples = zip(parts[::2], map(str, parts[1::2]), parts[2::2], strict=False)
        return all_of(Atom(_SIGNS.get(sign, sign), (left, right)) for left, sign, right in triples)

    def membership(self, term: Term, sign: Token, *members: Term) -> Formula:
        among = any_of(Atom("=", (term, member)) for member in members)
        return among if sign == "in" else negate(among)

    def atom(self, name: Token, *terms: Term) -> Atom:
        return Atom(str(name), terms)

    def variable(self, name: Token, sign: Token | None, offset: int | None = None) -> Variable:
        return Variable(str(name), (offset or 0) * (-1 if sign == "-" else 1))

    def constant(self, name: Token) -> str:
        return str(name)

    def position(self, number: Token) -> int:
        if not number.isdigit() or len(number) > 9:
            raise self._error(number.line, f"expected a whole number of up to nine digits, found `{number}`")
        return int(number)

    def text(self, string: Token) -> Text:
        return Text(re.sub(r"\\(.)", lambda escape: "\t" if escape[1] == "t" else escape[1], string[1:-1]))
