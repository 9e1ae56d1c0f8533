"""The first page, searching, and exporting what was found."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, Response, abort, render_template, request
from flask.typing import ResponseReturnValue

from bibscan.catalogue.export import FORMATS, export
from bibscan.catalogue.search import SORTS, Query, QueryError, read_results
from bibscan.web.display.openurl import context_objects
from bibscan.web.language import gettext, language
from bibscan.web.parameters import PAGE_SIZE, Paging, requested_page, requested_query
from bibscan.web.queries.registers import volumes
from bibscan.web.queries.subjects import subject_tree
from bibscan.web.site import site

blueprint = Blueprint("search", __name__)

MOST_COUNTED = 5000  # hits, unless the visitor asks for all


@blueprint.get("/")
def home() -> str:
    with site().engine.connect() as connection:
        return render_template(
            "home.html", volumes=volumes(connection), subjects=subject_tree(connection, language())
        )


@blueprint.get("/search")
def results() -> ResponseReturnValue:
    return list_page("search.html", requested_query())


@blueprint.get("/export")
def download() -> Response:
    return exported(request.args.getlist("id") or requested_query())


def list_page(template: str, query: Query, **context: Any) -> ResponseReturnValue:
    """Any list of entries: it can be searched, filtered, sorted and exported."""
    page, most = requested_page(), None if request.args.get("all") else MOST_COUNTED
    with site().engine.connect() as connection:
        try:
            found = read_results(connection, query, (page - 1) * PAGE_SIZE, PAGE_SIZE, facets=True, most=most)
        except QueryError as error:
            return render_template(template, query=query, problem=str(error), **context), 400
        coins = context_objects(connection, [hit.id for hit in found.hits])
    paging = Paging(page, found.total)
    return render_template(
        template, query=query, found=found, paging=paging, coins=coins, sorts=SORTS, **context
    )


def exported(selection: Query | Sequence[str]) -> Response:
    name = request.args.get("format", "")
    if name not in FORMATS:
        abort(400, f"format: {gettext('expected one of')} {', '.join(FORMATS)}")
    response = Response(export(site().engine, name, selection), mimetype=FORMATS[name].media_type)
    response.headers["Content-Disposition"] = f"attachment; filename=entries{FORMATS[name].suffix}"
    return response
