"""The queue of entries to check, and corrections that are to be undone or have lost their entry."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from bibscan.catalogue import corrections
from bibscan.catalogue.entries import stored_entry
from bibscan.web.editing.login import editor, require_editor
from bibscan.web.language import gettext
from bibscan.web.parameters import PAGE_SIZE, Paging, requested_page
from bibscan.web.queries.registers import volumes
from bibscan.web.site import site

blueprint = Blueprint("oversight", __name__)
blueprint.before_request(require_editor)


@blueprint.get("/queue")
def queue() -> str:
    engine, page = site().engine, requested_page()
    volume = request.args.get("volume") or None
    total, hits = corrections.review_queue(engine, volume, (page - 1) * PAGE_SIZE, PAGE_SIZE)
    with engine.connect() as connection:
        names = [found["name"] for found in volumes(connection)]
    orphans = corrections.orphans(engine)
    return render_template(
        "queue.html", hits=hits, paging=Paging(page, total), volumes=names, orphans=orphans
    )


@blueprint.get("/queue/next")
def next_entry() -> ResponseReturnValue:
    volume = request.args.get("volume") or None
    _, hits = corrections.review_queue(site().engine, volume, 0, 1)
    return redirect(url_for("editor.form", entry_id=hits[0].id, volume=volume) if hits else url_for(".queue"))


@blueprint.post("/corrections/<int(max=2147483647):correction>/undo")
def undo(correction: int) -> ResponseReturnValue:
    restored = corrections.undo(site().engine, correction, by=editor())
    flash(gettext("The correction is undone."))
    return redirect(url_for("editor.form", entry_id=restored[0]) if restored else url_for(".queue"), 303)


@blueprint.post("/corrections/<int(max=2147483647):correction>/attach")
def attach(correction: int) -> ResponseReturnValue:
    entry_id = request.form["entry"].strip()
    version = stored_entry(site().engine, entry_id).version
    attached = corrections.reattach(site().engine, correction, entry_id, version, by=editor())
    return redirect(url_for("editor.form", entry_id=attached[0]), 303)
