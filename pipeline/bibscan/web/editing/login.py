"""Who may correct: whoever knows the site's password. The name is for the history only."""

import secrets
import threading
import time
from collections import deque

from flask import Blueprint, abort, current_app, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from bibscan.web.language import gettext
from bibscan.web.parameters import local_address, own_address
from bibscan.web.site import site

blueprint = Blueprint("login", __name__)

_LONGEST_NAME = 80
_ATTEMPTS_A_MINUTE = 10


class Throttle:
    """Counts for the whole site: there is one password, and behind a proxy there is one address."""

    def __init__(self) -> None:
        self._wrong: deque[float] = deque(maxlen=_ATTEMPTS_A_MINUTE)
        self._lock = threading.Lock()

    def accepts(self, given: str, password: str) -> bool:
        with self._lock:
            if len(self._wrong) == _ATTEMPTS_A_MINUTE and time.monotonic() - self._wrong[0] < 60:
                abort(429, gettext("Too many wrong passwords. Wait a minute."))
            if not (right := _same(given, password)):
                self._wrong.append(time.monotonic())
            return right


@blueprint.app_template_global()
def editor() -> str:
    """The name of whoever is signed in; empty for a visitor."""
    return str(session.get("name", ""))


@blueprint.app_template_global()
def form_token() -> str:
    return str(session.setdefault("token", secrets.token_urlsafe()))


def require_editor() -> ResponseReturnValue | None:
    if editor():
        return _check_token()
    if request.method == "POST":
        abort(403, gettext("You are not signed in. Sign in, in another tab if you like, and try again."))
    return redirect(url_for("login.sign_in", back=own_address()))


@blueprint.before_request
def _check_token() -> None:
    if request.method == "POST" and not _same(request.form.get("token", ""), form_token()):
        abort(403, gettext("This form has expired. Go back, reload the page, and try again."))


@blueprint.route("/login", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("login.html")
    throttle = current_app.extensions.setdefault("bibscan.throttle", Throttle())
    if not throttle.accepts(request.form.get("password", ""), site().password):
        return render_template("login.html", problem=gettext("The password is wrong.")), 403
    session.clear()
    session["name"] = request.form.get("name", "").strip()[:_LONGEST_NAME] or "editor"
    return redirect(local_address(request.args.get("back")) or url_for("oversight.queue"), 303)


@blueprint.post("/logout")
def sign_out() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for("search.home"), 303)


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(), secret.encode())
