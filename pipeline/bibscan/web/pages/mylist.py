"""A visitor's own list. It lives in a cookie, so a read-only site keeps nothing about its visitors."""

import base64
import zlib

import msgspec
from flask import Blueprint, Response, abort, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirect

from bibscan.catalogue.entries import listed
from bibscan.web.display.openurl import context_objects
from bibscan.web.language import YEAR, gettext
from bibscan.web.pages.search import exported
from bibscan.web.parameters import local_address
from bibscan.web.site import site

blueprint = Blueprint("mylist", __name__)

_COOKIE = "list"
_LONGEST_COOKIE = 3900  # browsers drop one of over 4,096 bytes without a word
_LONGEST_JSON = 100_000


@blueprint.app_template_global()
def my_list() -> list[str]:
    if "my_list" not in g:
        try:
            packed = base64.urlsafe_b64decode(request.cookies.get(_COOKIE, ""))
            ids = msgspec.json.decode(zlib.decompressobj().decompress(packed, _LONGEST_JSON), type=list[str])
        except (ValueError, zlib.error):
            ids = []
        g.my_list = [entry_id for entry_id in ids if "\0" not in entry_id]
    return list(g.my_list)


@blueprint.get("/list")
def page() -> str:
    with site().engine.connect() as connection:
        hits = listed(connection, my_list())
        return render_template("mylist.html", hits=hits, coins=context_objects(connection, my_list()))


@blueprint.get("/list/export")
def download() -> Response:
    return exported(my_list())


@blueprint.post("/list")
def change() -> Redirect:
    form = request.form
    wanted = dict.fromkeys([*([] if "clear" in form else my_list()), *form.getlist("add")])
    with site().engine.connect() as connection:
        ids = [hit.id for hit in listed(connection, list(wanted)) if hit.id not in form.getlist("remove")]
    cookie = base64.urlsafe_b64encode(zlib.compress(msgspec.json.encode(ids), 9)).decode()
    if len(cookie) > _LONGEST_COOKIE:
        abort(400, gettext("Your list is full. Export it, and then empty it."))
    response = redirect(local_address(form.get("back")) or url_for(".page"), 303)
    response.set_cookie(_COOKIE, cookie, max_age=YEAR, samesite="Lax", httponly=True)
    return response
