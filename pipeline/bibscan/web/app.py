"""The Flask application, put together."""

import logging
import secrets

from flask import Flask, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import OperationalError
from werkzeug.exceptions import BadRequest, HTTPException, NotFound, ServiceUnavailable

from bibscan.catalogue.entries import NoSuchEntry
from bibscan.catalogue.export import FORMATS
from bibscan.errors import UsageError
from bibscan.web import guard, language, parameters
from bibscan.web.display.marking import covering
from bibscan.web.editing import editor, login, oversight
from bibscan.web.pages import api, browse, entry, mylist, runs, scans, search
from bibscan.web.site import Site

log = logging.getLogger(__name__)


def create_app(site: Site) -> Flask:
    app = Flask(__package__)
    app.extensions["bibscan"] = site
    # A new key for each start: there is no secret to keep, and a restart signs everyone out.
    app.secret_key = secrets.token_bytes(32)
    app.config.update(SESSION_COOKIE_SAMESITE="Lax", SESSION_COOKIE_NAME="editor", MAX_CONTENT_LENGTH=1 << 20)
    app.json.ensure_ascii = app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.merge_slashes = False
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        site=site,
        covering=covering,
        formats=FORMATS,
        here=parameters.here,
        own_address=parameters.own_address,
    )
    guard.install(app)
    language.install(app)
    for page in (search, browse, entry, scans, mylist, runs, api):
        app.register_blueprint(page.blueprint)
    if site.password:
        for page in (login, editor, oversight):
            app.register_blueprint(page.blueprint)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(NoSuchEntry, lambda error: _explain(NotFound()))
    app.register_error_handler(UsageError, lambda error: _explain(BadRequest(str(error))))
    app.register_error_handler(OperationalError, _explain_outage)
    return app


def _explain_outage(error: OperationalError) -> ResponseReturnValue:
    log.warning("the database did not answer: %s", str(error.orig).partition("\n")[0])
    return _explain(ServiceUnavailable(language.gettext("The database is not answering. Try again shortly.")))


def _explain(error: HTTPException) -> ResponseReturnValue:
    missing = isinstance(error, NotFound)
    message = language.gettext("There is nothing at this address.") if missing else error.description
    if request.path.startswith("/api/"):
        return {"error": message}, error.code or 500
    return render_template("error.html", message=message, missing=missing), error.code or 500
