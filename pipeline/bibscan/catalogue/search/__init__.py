"""Ranked full-text search, the same on both databases. docs/search.md describes the query language."""

from bibscan.catalogue.search.language import QueryError
from bibscan.catalogue.search.query import SORTS, Query
from bibscan.catalogue.search.results import Results, read_results, search

__all__ = ["SORTS", "Query", "QueryError", "Results", "read_results", "search"]
