"""OpenURL 1.0 (ANSI/NISO Z39.88-2004) context objects, for COinS and for a library's resolver."""

from collections.abc import Sequence
from urllib.parse import quote, urlencode

from sqlalchemy import Connection

from bibscan.catalogue.export import works
from bibscan.catalogue.export.work import Work, inverted

# It passes a visitor on to the resolver of the library whose network they are in.
GATEWAY = "https://www.worldcat.org/registry/gateway"

_BOOK_GENRES = {"book": "book", "chapter": "bookitem", "proceedings": "conference", "report": "report"}


def context_objects(connection: Connection, ids: Sequence[str]) -> dict[str, str]:
    return {work.id: context_object(work) for work in works(connection, ids)}


def look_up(resolver: str | None, context: str) -> str:
    address = resolver or GATEWAY
    return f"{address}{'&' if '?' in address else '?'}url_ver=Z39.88-2004&{context}"


def context_object(work: Work) -> str:
    form, own = _by_kind(work)
    people = work.authors or ([] if work.container else work.editors)
    names = [("aucorp" if person.institution else "au", inverted(person)) for person in people]
    if people and not people[0].institution:
        names[:0] = [("aulast", people[0].family), ("aufirst", people[0].given)]
    described = [*own.items(), *names, ("date", work.year), ("isbn", work.isbn)]
    pairs = [
        ("ctx_ver", "Z39.88-2004"),
        ("ctx_enc", "info:ofi/enc:UTF-8"),
        ("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{form}"),
        ("rft_id", work.doi and f"info:doi/{work.doi}"),
        *((f"rft.{key}", value) for key, value in described),
    ]
    return urlencode([(key, value) for key, value in pairs if value], quote_via=quote)


def _by_kind(work: Work) -> tuple[str, dict[str, object]]:
    title = work.title or work.text
    part = {"atitle": title, "pages": work.pages, "spage": work.first_page, "epage": work.last_page}
    if work.kind == "article":
        journal = {"jtitle": work.container, "stitle": work.abbreviation}
        return "journal", {"genre": "article", **part, **journal, "volume": work.volume, "issue": work.issue}
    if work.kind == "thesis":
        return "dissertation", {"title": title, "inst": work.institution, "tpages": work.page_count}
    return "book", {
        "genre": _BOOK_GENRES.get(work.kind, "unknown"),
        **({**part, "btitle": work.container} if work.kind == "chapter" else {"btitle": title}),
        "place": "; ".join(work.places),
        "pub": work.publisher,
        "series": work.series,
        "edition": work.edition,
        "tpages": work.page_count,
    }
