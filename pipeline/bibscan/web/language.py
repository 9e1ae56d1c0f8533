"""English and German. The wording is in `languages/`, in files that need no compiling."""

from functools import cache
from pathlib import Path
from typing import Any

from flask import Flask, Response, g, request

from bibscan.files.toml import read_toml

LANGUAGES = {"en": "English", "de": "Deutsch"}
YEAR = 365 * 24 * 3600


def install(app: Flask) -> None:
    app.jinja_env.add_extension("jinja2.ext.i18n")
    app.jinja_env.install_gettext_callables(gettext, _ngettext, newstyle=True)  # type: ignore[attr-defined]
    app.jinja_env.globals.update(language=language, languages=LANGUAGES)
    app.jinja_env.filters.update(term=term, number=_number)
    app.after_request(_remember)


def language() -> str:
    if "language" not in g:
        asked = (request.args.get("lang"), request.cookies.get("lang"))
        g.language = next(filter(LANGUAGES.__contains__, asked), None)
        g.language = g.language or request.accept_languages.best_match(LANGUAGES, default="en")
    return str(g.language)


def gettext(message: str) -> str:
    return str(wording(language())["messages"].get(message, message))


def term(name: str) -> str:
    """A field, type, flag or state. A profile may have its own, which are shown as they are named."""
    return str(wording(language())["terms"].get(name) or name.replace("_", " ").capitalize())


@cache
def wording(code: str) -> dict[str, Any]:
    return {"messages": {}} | read_toml(Path(__file__).parent / "languages" / f"{code}.toml")


def _ngettext(one: str, many: str, count: int) -> str:
    return gettext(one if count == 1 else many)


def _number(value: float, digits: int = 0) -> str:
    english = f"{value:,.{digits}f}"
    return english.translate(str.maketrans(",.", ".,")) if language() == "de" else english


def _remember(response: Response) -> Response:
    if request.args.get("lang") in LANGUAGES:
        response.set_cookie("lang", language(), max_age=YEAR, samesite="Lax")
    if response.mimetype == "text/html":
        response.vary.update(("Accept-Language", "Cookie"))
    return response
