"""Checks on every request, and the headers of every answer."""

import ipaddress
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

from bibscan.web.language import gettext
from bibscan.web.site import site

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def install(app: Flask) -> None:
    for check in (_check_host, _check_origin, _check_characters):
        app.before_request(check)
    app.after_request(_add_headers)


def _check_host() -> None:
    """Another site can point its own name at this machine (DNS rebinding), but not a bare address."""
    name = _host_name(f"//{request.host}")
    try:
        ipaddress.ip_address(name)
    except ValueError:
        if name not in ("localhost", *site().hosts):
            abort(400, gettext("The site does not answer to this name. See bibscan serve --allow-host."))


def _check_origin() -> None:
    if request.method != "POST":
        return
    # The browser's own word comes first, as it holds behind a proxy that changes the host.
    if relation := request.headers.get("Sec-Fetch-Site"):
        own = relation == "same-origin"
    else:
        own = request.origin is None or request.origin.partition("://")[2] == request.host
    if not own:
        abort(403, gettext("This form was sent from another site."))


def _check_characters() -> None:
    """PostgreSQL cannot hold a zero character, nor compare with one."""
    values = (value for values in request.values.listvalues() for value in values)
    if any("\0" in text for text in (request.path, *values)):
        abort(400, gettext("The request holds a character that no entry can have."))


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _host_name(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
