"""Reads a rule file, and says in plain words what it expected where it cannot."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import cast

from lark import Lark, Token, UnexpectedInput

from bibscan.errors import UsageError
from bibscan.segment.mln.language.builder import Builder, MisreadError, Unplaced
from bibscan.segment.mln.language.statements import Statement

_TERMINALS = {
    "NAME": "a name that begins with a capital",
    "VARIABLE": "a variable",
    "NUMBER": "a number",
    "STRING": 'a "string" in straight quotes',
    "PATTERN": "a /pattern/",
    "COMPARISON": "a comparison",
    "NOT_IN": "`!in`",
    "END": "the end of the line",
    "_IMPLIES": "`=>`",
    "_AND": "`,`",
    "_OR": "`v`",
    "_NOT": "`!`",
}
_COMMENT = re.compile(r"""("(?:\\.|[^"\\\n])*"|/(?:\\.|[^/\\\n])+/)|(?://|#).*""")


@lru_cache(maxsize=64)
def parse(text: str, file: str) -> tuple[Statement, ...]:
    try:
        parts = cast(Sequence[Token | Unplaced], _parser().parse(text + "\n"))
        return tuple(_placed(parts, text, file))
    except UnexpectedInput as error:
        raise _syntax_error(error, text, file) from None
    except MisreadError as error:
        raise UsageError(f"{file}, line {error.args[0]}: {error.args[1]}") from None


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", transformer=Builder())


def _placed(parts: Sequence[Token | Unplaced], text: str, file: str) -> Iterator[Statement]:
    """A statement is what stands between two ends of lines."""
    start, line = 0, 1
    for before, part in zip((None, *parts), parts, strict=False):
        if isinstance(part, Token):
            if callable(before):
                written = _COMMENT.sub(lambda found: found[1] or "", text[start : part.start_pos])
                yield before(file, line, " ".join(written.split()))
            start, line = part.end_pos or 0, part.end_line or 1


def _syntax_error(error: UnexpectedInput, text: str, file: str) -> UsageError:
    accepted = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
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
