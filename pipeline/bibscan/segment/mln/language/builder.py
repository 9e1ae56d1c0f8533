"""Makes statements of what the grammar recognises, while it is being read."""

import re
from collections.abc import Callable
from itertools import combinations
from typing import Any

from lark import Token, Transformer, v_args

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

Unplaced = Callable[[str, int, str], Statement]  # from its file, line and text

_SIGNS = {"≠": "!=", "≤": "<=", "≥": ">="}


class MisreadError(Exception):
    """Its arguments are the line and the problem."""


@v_args(inline=True)
class Builder(Transformer[Token, Any]):
    def start(self, *parts: Token | Unplaced) -> tuple[Token | Unplaced, ...]:
        """Statements, and the line breaks between them."""
        return parts

    def rule(
        self,
        weight: tuple[float, tuple[int, int]] | None,
        first: Formula,
        conclusion: Formula | None,
        period: Token | None,
    ) -> Unplaced:
        def placed(file: str, line: int, text: str) -> Rule:
            if (weight is None) == (period is None):
                both = ", not both" if period else ""
                raise MisreadError(line, f"expected a weight before the rule or a period after it{both}")
            breach = negate(first) if conclusion is None else all_of([first, negate(conclusion)])
            return Rule(file, line, text, breach, *(weight or (None,)))

        return placed

    def weight(self, minus: Token | None, number: Token) -> tuple[float, tuple[int | None, int | None]]:
        if float(number) > MAX_WEIGHT:
            raise MisreadError(
                number.line, f"expected a weight from -{MAX_WEIGHT} to {MAX_WEIGHT}, or a hard rule"
            )
        return -float(number) if minus else float(number), ((minus or number).start_pos, number.end_pos)

    def definition(self, head: Atom, body: Formula, _period: Token) -> Unplaced:
        return lambda file, line, text: Definition(file, line, text, head, body)

    def order(self, kind: Token | None, *names: Token) -> Unplaced:
        *fields, period = names
        if len(set(fields)) < len(fields):
            raise MisreadError(period.line, "expected each field once")
        c, i = Variable("c"), Variable("i")
        late = any_of(
            all_of([Atom("Starts", (c, str(first), i)), Atom("Seen", (c, str(second), i))])
            for first, second in combinations(fields, 2)
        )
        breach = all_of([Atom("Type", (c, str(kind))), late]) if kind else late
        return lambda file, line, text: Rule(file, line, text, breach, None)

    def declaration(self, kind: Token, name: Token, *sources: Source) -> Unplaced:
        return lambda file, line, text: Declaration(file, line, text, str(kind), str(name), sources)

    def fact(self, name: Token, *sorts: Token) -> Unplaced:
        return lambda file, line, text: Fact(file, line, text, str(name), tuple(map(str, sorts)))

    def pattern(self, written: Token) -> Source:
        try:
            return compile_pattern(written)
        except (re.error, OverflowError) as error:
            problem = getattr(error, "msg", error)
            raise MisreadError(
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
            raise MisreadError(number.line, f"expected a whole number of up to nine digits, found `{number}`")
        return int(number)

    def text(self, string: Token) -> Text:
        return Text(re.sub(r"\\(.)", lambda escape: "\t" if escape[1] == "t" else escape[1], string[1:-1]))
