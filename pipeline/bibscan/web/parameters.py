"""Reading the query string, and writing it back into links."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from flask import abort, request

from bibscan.catalogue.search import SORTS, Query
from bibscan.web.language import gettext

PAGE_SIZE = 20


@dataclass(frozen=True)
class Paging:
    page: int
    total: int
    size: int = PAGE_SIZE

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def nearby(self) -> list[int]:
        return sorted({1, self.last, *range(max(1, self.page - 2), min(self.last, self.page + 2) + 1)})


def requested_query(**fixed: Any) -> Query:
    """`fixed` is what the page's own path says, such as its volume."""
    given = request.args
    text = given.get("q", "").strip()
    sort = given.get("sort") or ("relevance" if text else "printed")
    if sort not in SORTS:
        abort(400, f"sort: {gettext('expected one of')} {', '.join(SORTS)}")
    asked: dict[str, Any] = {
        "volumes": tuple(filter(None, given.getlist("volume"))),
        "types": tuple(filter(None, given.getlist("type"))),
        "subject": given.get("subject") or None,
        "person": given.get("person") or None,
        "container": given.get("journal") or None,
        "year_from": whole_number("from"),
        "year_to": whole_number("to"),
    }
    return Query(text=text, sort=sort, **(asked | fixed))


def requested_page() -> int:
    return whole_number("page") or 1


def whole_number(name: str) -> int | None:
    value = request.args.get(name, "").strip()
    if value and not re.fullmatch("[0-9]{1,7}", value):
        abort(400, f"{name}: {gettext('expected a whole number')}")
    return int(value) if value else None


def here(**changes: Any) -> str:
    """This page with other parameters; None removes one. Any change but of the language leads to page 1."""
    dropped = {*changes, "lang"} | (set() if "lang" in changes else {"page"})
    kept = [(name, value) for name, value in request.args.items(multi=True) if value and name not in dropped]
    return "?" + urlencode(kept + [(name, value) for name, value in changes.items() if value is not None])


def local_address(address: str | None) -> str | None:
    """It, if it is a path on this site, so that no link can have us send a visitor elsewhere."""
    return address if address and re.fullmatch(r"/(?![/\\])[^\x00-\x20]*", address) else None


def own_address() -> str:
    return quote(request.script_root + request.path) + here(page=request.args.get("page")).rstrip("?")
