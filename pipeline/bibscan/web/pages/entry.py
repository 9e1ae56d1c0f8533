"""An entry's own page."""

from urllib.parse import urlsplit

from flask import Blueprint, abort, render_template, request

from bibscan.web.display.marking import marked
from bibscan.web.display.openurl import context_objects, look_up
from bibscan.web.language import language
from bibscan.web.queries.entry import entry_details, neighbour
from bibscan.web.site import site

blueprint = Blueprint("entry", __name__)

_LISTS = ("/search", "/list", "/volumes/", "/subjects/", "/persons/", "/journals/")


@blueprint.get("/entries/<path:entry_id>")
def page(entry_id: str) -> str:
    with site().engine.connect() as connection:
        entry = entry_details(connection, entry_id, language()) or abort(404)
        coins = context_objects(connection, [entry_id])[entry_id]
        previous, following = (neighbour(connection, entry_id, after=after) for after in (False, True))
    fields = [(field["start"], field["end"], field["label"]) for field in entry["fields"]]
    return render_template(
        "entry.html",
        entry=entry,
        pieces=marked(entry["text"], fields, entry["styles"]),
        coins=coins,
        look_up=look_up(site().resolver, coins),
        previous=previous,
        following=following,
        back=_list_left(),
    )


def _list_left() -> str | None:
    """The list of this site from which the visitor came."""
    try:
        source = urlsplit(request.referrer or "")
    except ValueError:
        return None
    own = source.netloc == request.host and source.path.removeprefix(request.script_root).startswith(_LISTS)
    return f"{source.path}?{source.query}" if own else None
