"""The read-only JSON API. docs/site.md lists its routes and keys, which later releases keep."""

from typing import Any

import msgspec
from flask import Blueprint, abort, request

from bibscan.catalogue.search import search
from bibscan.text.folding import fold
from bibscan.web.language import language
from bibscan.web.parameters import PAGE_SIZE, requested_page, requested_query, whole_number
from bibscan.web.queries import registers
from bibscan.web.queries.entry import entry_details
from bibscan.web.queries.runs import run_report
from bibscan.web.queries.subjects import subject_tree
from bibscan.web.site import site

blueprint = Blueprint("api", __name__, url_prefix="/api")

_MOST_HITS = 200
_HIT_KEYS = ("id", "volume", "number", "type", "creators", "title", "source", "year", "text")


@blueprint.get("/search")
def results() -> Any:
    page, size = requested_page(), min(whole_number("size") or PAGE_SIZE, _MOST_HITS)
    found = search(site().engine, requested_query(), offset=(page - 1) * size, limit=size)
    entries = [{key: getattr(hit, key) for key in _HIT_KEYS} for hit in found.hits]
    return {"total": found.total, "page": page, "size": size, "entries": entries}


@blueprint.get("/entries/<path:entry_id>")
def entry(entry_id: str) -> Any:
    with site().engine.connect() as connection:
        return entry_details(connection, entry_id, language()) or abort(404)


@blueprint.get("/volumes")
def volumes() -> Any:
    with site().engine.connect() as connection:
        return {"volumes": registers.volumes(connection)}


@blueprint.get("/subjects")
def subjects() -> Any:
    with site().engine.connect() as connection:
        return {"subjects": subject_tree(connection, language())}


@blueprint.get("/<any(persons, journals):register>")
def register(register: str) -> Any:
    read = registers.persons if register == "persons" else registers.journals
    with site().engine.connect() as connection:
        names, following = read(connection, fold(request.args.get("start", "").strip()))
    return {register: names, "next": following}


@blueprint.get("/runs/<run_id>")
def run(run_id: str) -> Any:
    with site().engine.connect() as connection:
        return msgspec.to_builtins(run_report(connection, run_id) or abort(404))
