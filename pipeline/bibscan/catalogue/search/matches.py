"""From a query to the statement that selects its entries, in their order."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import ColumnElement, Connection, select

from bibscan.catalogue.search.filters import conditions
from bibscan.catalogue.search.indexes import Rows, word_index
from bibscan.catalogue.search.language import QueryError, Term, parse
from bibscan.catalogue.search.near import misreadings, near_names
from bibscan.catalogue.search.query import SORTS, Query
from bibscan_schema.models import SearchEntry

_NAME_FIELDS = ("", "person", "author", "editor", "translator", "reviewer")
_SHORTEST_STEM = 3
_ORDERS: dict[str, ColumnElement[Any]] = {
    "newest": SearchEntry.year.desc().nulls_last(),
    "oldest": SearchEntry.year.asc().nulls_last(),
    "author": SearchEntry.creator_key.asc().nulls_last(),
    "title": SearchEntry.title_key.asc().nulls_last(),
}


class Matches:
    def __init__(self, connection: Connection, query: Query) -> None:
        if query.sort not in SORTS:
            raise QueryError(f"sort {query.sort}: expected one of {', '.join(SORTS)}")
        parsed = parse(query.text)
        self._connection = connection
        self._index = word_index(connection)
        self._sort = query.sort
        self._typed = parsed.wanted
        self._conditions = list(conditions(connection, query, parsed.filters))
        if parsed.unwanted:
            self._conditions.append(~self._index.holds([parsed.unwanted]))
        self._terms = self._expanded(self._spellings)

    @property
    def near(self) -> tuple[str, ...]:
        """The names that are looked for beside the typed words."""
        typed = {word for either in self._typed for term in either for word in term.words}
        sought = (word for either in self._terms for term in either for word in term.words)
        return tuple(word for word in dict.fromkeys(sought) if word not in typed)

    def widen(self) -> bool:
        """From now on words count as beginnings, and names as nearly right. False if that changes nothing."""
        before, self._terms = self._terms, self._expanded(self._loosely)
        return self._terms != before

    def select(self, *columns: Any) -> Rows:
        rows = select(*columns).select_from(SearchEntry).where(*self._conditions)
        return self._index.narrowed(rows, self._terms) if self._terms else rows

    def ids(self, most_ranked: int | None = None, *, few: bool = False) -> Rows:
        """With `most_ranked`, a ranking takes in only the first so many that the database finds."""
        if not (self._sort == "relevance" and self._terms):
            order = [_ORDERS[self._sort]] if self._sort in _ORDERS else []
            # A few are sooner sorted than met along the index of all, which an expression rules out.
            printed = SearchEntry.sort_key.concat("") if few else SearchEntry.sort_key
            return self.select(SearchEntry.entry_id).order_by(*order, printed)
        # A damaged spelling is rare, and rarity would rank it first.
        merits = [self._index.holds(self._typed).label("as_typed")] if self.near else []
        merits.append(self._index.merit(self._terms).label("merit"))
        found = self.select(SearchEntry.entry_id, SearchEntry.sort_key, *merits).limit(most_ranked).subquery()
        return select(found.c.entry_id).order_by(
            *(found.c[it.name].desc() for it in merits), found.c.sort_key
        )

    def _expanded(self, forms: Callable[[Term], list[Term]]) -> list[list[Term]]:
        return [[form for term in either for form in forms(term)] for either in self._typed]

    def _spellings(self, term: Term) -> list[Term]:
        if term.field not in _NAME_FIELDS or term.prefix or len(term.words) > 3:
            return [term]
        similar = near_names if term.near else misreadings
        return [
            term,
            *(
                Term((*term.words[:at], name, *term.words[at + 1 :]), term.field or "person")
                for at, word in enumerate(term.words)
                for name in similar(self._connection, word)
            ),
        ]

    def _loosely(self, term: Term) -> list[Term]:
        last = term.words[-1]
        stem = term._replace(prefix=term.prefix or (len(last) >= _SHORTEST_STEM and not last.isdecimal()))
        return [stem, *self._spellings(term._replace(near=True))[1:]]
