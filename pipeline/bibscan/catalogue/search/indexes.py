"""Terms in the two databases' own query languages. Words hold only letters and digits, so none is syntax."""

from collections.abc import Sequence
from typing import Any, Protocol

from sqlalchemy import ColumnElement, Connection, Select, cast, column, func, literal_column, select, table
from sqlalchemy.dialects.postgresql import TSQUERY

from bibscan.catalogue.search.language import ZONES, Term
from bibscan.load.connection import is_postgresql
from bibscan.load.documents import TAGS, WEIGHTS, tagged
from bibscan_schema.models import SearchEntry

Terms = Sequence[Sequence[Term]]  # one of each
Rows = Select[*tuple[Any, ...]]


class WordIndex(Protocol):
    def narrowed(self, rows: Rows, terms: Terms) -> Rows:
        """The rows of `search_entries` that hold the terms."""

    def holds(self, terms: Terms) -> ColumnElement[bool]:
        """The same as a condition, for further terms beside those."""

    def merit(self, terms: Terms) -> ColumnElement[Any]:
        """Of narrowed rows; the higher, the better the match."""


def word_index(connection: Connection) -> WordIndex:
    return _Gin() if is_postgresql(connection) else _Fts5()


class _Gin:
    def narrowed(self, rows: Rows, terms: Terms) -> Rows:
        return rows.where(self.holds(terms))

    def holds(self, terms: Terms) -> ColumnElement[bool]:
        return SearchEntry.words.bool_op("@@")(self._query(terms, "&"))

    def merit(self, terms: Terms) -> ColumnElement[Any]:
        # Given "&", ts_rank would measure nothing but how near the words stand. The 1 favours short entries.
        return func.ts_rank(SearchEntry.words, self._query(terms, "|"), 1)

    def _query(self, terms: Terms, joint: str) -> ColumnElement[Any]:
        return cast(joint.join(f"({'|'.join(map(self._term, either))})" for either in terms), TSQUERY)

    def _term(self, term: Term) -> str:
        weight = WEIGHTS[ZONES[term.field]] if term.field in ZONES else ""
        marks = [weight] * (len(term.words) - 1) + ["*" * term.prefix + weight]
        lexemes = (f"'{word}':{mark}".rstrip(":") for word, mark in zip(_words(term), marks, strict=True))
        return f"({' <-> '.join(lexemes)})"


class _Fts5:
    _table = table("search_words", column("rowid"), column("search_words"))

    def narrowed(self, rows: Rows, terms: Terms) -> Rows:
        # "+ 0" bars the plan that would run the whole match anew for each row that passes a filter.
        joined = rows.join_from(SearchEntry, self._table, SearchEntry.id == self._table.c.rowid + 0)
        return joined.where(self._matches(terms))

    def holds(self, terms: Terms) -> ColumnElement[bool]:
        return (SearchEntry.id + 0).in_(
            select(self._table.c.rowid).where(self._matches(terms)).correlate(None)
        )

    def merit(self, terms: Terms) -> ColumnElement[Any]:
        return literal_column("-bm25(search_words, 10, 4, 2, 1, 1)")

    def _matches(self, terms: Terms) -> ColumnElement[bool]:
        query = " AND ".join(f"({' OR '.join(map(self._term, either))})" for either in terms)
        return self._table.c.search_words.bool_op("MATCH")(query)

    def _term(self, term: Term) -> str:
        zone = f"{ZONES[term.field]}: " if term.field in ZONES else ""
        return f'{zone}"{" ".join(_words(term))}"{"*" * term.prefix}'


def _words(term: Term) -> list[str]:
    return [tagged(term.field, word) if term.field in TAGS else word for word in term.words]
