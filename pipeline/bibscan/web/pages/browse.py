"""Browsing by volume, subject, person and journal."""

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from bibscan.text.folding import fold
from bibscan.web.language import language
from bibscan.web.pages.search import list_page
from bibscan.web.parameters import requested_query
from bibscan.web.queries import registers
from bibscan.web.queries.subjects import subject_details, subject_tree
from bibscan.web.site import site

blueprint = Blueprint("browse", __name__)


@blueprint.get("/volumes")
def volumes() -> str:
    with site().engine.connect() as connection:
        return render_template("volumes.html", volumes=registers.volumes(connection))


@blueprint.get("/volumes/<path:name>")
def volume(name: str) -> ResponseReturnValue:
    with site().engine.connect() as connection:
        found = registers.volume_details(connection, name) or abort(404)
    return list_page("volume.html", requested_query(volumes=(name,)), volume=found)


@blueprint.get("/subjects")
def subjects() -> str:
    with site().engine.connect() as connection:
        return render_template("subjects.html", subjects=subject_tree(connection, language()))


@blueprint.get("/subjects/<path:code>")
def subject(code: str) -> ResponseReturnValue:
    with site().engine.connect() as connection:
        found = subject_details(connection, code, language()) or abort(404)
    return list_page("subject.html", requested_query(subject=code), subject=found)


@blueprint.get("/<any(persons, journals):register>")
def register(register: str) -> str:
    read = registers.persons if register == "persons" else registers.journals
    with site().engine.connect() as connection:
        names, following = read(connection, fold(request.args.get("start", "").strip()))
    return render_template("register.html", register=register, names=names, following=following)


@blueprint.get("/persons/<path:key>")
def person(key: str) -> ResponseReturnValue:
    with site().engine.connect() as connection:
        found = registers.person(connection, key) or abort(404)
    return list_page("name.html", requested_query(person=key), name=found, register="persons")


@blueprint.get("/journals/<path:key>")
def journal(key: str) -> ResponseReturnValue:
    with site().engine.connect() as connection:
        found = registers.journal(connection, key) or abort(404)
    return list_page("name.html", requested_query(container=key), name=found, register="journals")
