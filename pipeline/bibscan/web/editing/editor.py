"""Correcting one entry, beside its scan."""

from collections.abc import Sequence

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from bibscan.catalogue import corrections
from bibscan.catalogue.corrections import Conflict, InvalidCorrection
from bibscan.catalogue.entries import NoSuchEntry, stored_entry
from bibscan.web.editing.login import editor, require_editor
from bibscan.web.editing.rows import FormRow, offset_of, rows_of, spelt
from bibscan.web.language import gettext, language
from bibscan.web.queries.entry import entry_details, neighbour
from bibscan.web.site import site

blueprint = Blueprint("editor", __name__)
blueprint.before_request(require_editor)


@blueprint.get("/edit/<path:entry_id>")
def form(entry_id: str) -> str:
    return _form(entry_id)


@blueprint.post("/edit/<path:entry_id>")
def submit(entry_id: str) -> ResponseReturnValue:
    try:
        return redirect(_carry_out(entry_id), 303)
    except (Conflict, NoSuchEntry):
        try:
            return _form(entry_id, _sent_rows(), conflict=True), 409
        except NoSuchEntry:
            return render_template("vanished.html", text=spelt(_sent_rows())[0]), 409
    except InvalidCorrection as error:
        return _form(entry_id, _sent_rows(), problem=str(error)), 400


def _carry_out(entry_id: str) -> str:
    """Whichever button was pressed, what was typed is saved first. Gives the page to go to."""
    engine, sent, rows = site().engine, request.form, _sent_rows()
    stored = stored_entry(engine, entry_id)
    if stored.version != sent["version"]:
        raise Conflict(entry_id)
    text, spans = spelt(rows)
    kind = sent.get("type") or stored.entry.type
    changed = (text, spans, kind) != (*spelt(rows_of(stored.entry)), stored.entry.type)
    if changed:
        [entry_id] = corrections.mend(engine, entry_id, stored.version, text, spans, kind, by=editor())
        stored = stored_entry(engine, entry_id)
    action = sent.get("action")
    if (index := sent.get("split", type=int)) is not None:
        offset = offset_of(rows, index)
        entry_id = corrections.split(engine, entry_id, stored.version, offset, by=editor())[0]
    elif action in ("previous", "following"):
        pair = [(entry_id, stored.version), (sent[f"{action}_id"], sent[f"{action}_version"])]
        first, second = pair if action == "following" else pair[::-1]
        [entry_id] = corrections.merge(engine, *first, *second, by=editor())
    elif not changed and (stored.status == "machine" or stored.entry.flags):
        corrections.confirm(engine, entry_id, stored.version, by=editor())
    flash(gettext("Entry %(id)s is saved.") % {"id": entry_id})
    if action == "next":
        return url_for("oversight.next_entry", volume=request.args.get("volume"))
    return url_for(".form", entry_id=entry_id, volume=request.args.get("volume"))


def _sent_rows() -> list[FormRow]:
    columns = (request.form.getlist(name) for name in FormRow._fields)
    return [FormRow(*cells) for cells in zip(*columns, strict=False)]


def _form(entry_id: str, rows: Sequence[FormRow] | None = None, **notes: object) -> str:
    stored = stored_entry(site().engine, entry_id)
    with site().engine.connect() as connection:
        entry = entry_details(connection, entry_id, language()) or abort(404)
        beside = {
            side: neighbour(connection, entry_id, after=side == "following")
            for side in ("previous", "following")
        }
    return render_template(
        "edit.html",
        entry=entry,
        stored=stored,
        rows=[row for row in rows or rows_of(stored.entry) if row.text.strip()],
        beside=beside,
        history=corrections.history(site().engine, entry_id),
        **notes,
    )
