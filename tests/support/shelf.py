"""Volumes with their fields marked in the text, loaded without a run."""

import re

from sqlalchemy import text

from bibscan.load.stage import load_volume
from bibscan.profile import Profile
from bibscan.records.entry import Entry, Span
from bibscan.records.volume import Heading, Volume
from bibscan.segment.fields.parser import FieldParser, FieldSettings

TA = Profile.load("ta")


def book(number, author, title, year=1984, more=""):
    fields = f"<location>Wien, <year>{year}, <pages>212 S.{more}"
    return "monograph", f"<number>{number}. <author>{author} <title>{title}. {fields}"


def article(number, author, title, place):
    return "article", f"<number>{number}. <author>{author} <title>{title}. <reference>In: {place}."


FIRST = [
    book(1, "Gürsel, Nedim", "Die Häfen der Levante", more=" <review>Rez. Eva Nagy, WZKM 77.1987.70-72."),
    article(2, "Işık, Nur — Gürsel, Nedim", "Salt and its trade", "WZKM 75.2.1985.11-29"),
    (
        "collection",
        "<number>3. <title>Mühlen und Märkte. <editor>Otto Falk ed. <location>Berlin-Leiden, <year>1983, "
        "<pages>98 S. <series>(Studien, 4).",
    ),
    book(4, "Gürsel, Ayla", "Trade and its salt", 1991),
]
SECOND = [
    article(1, "GÜRSEL, Nedim", "Drei Briefe über den Zoll", "TA 1.3.33-48"),
    (
        "repetition",
        "<number>2. <author>gürsel, Nedim <title>Die Häfen <comment>[s. TA 1.1]. "
        "<review>Rez. Jan Sander, ZfK 9.1991.5-7.",
    ),
    article(3, "Kornrumpf, Hans", "Salzstraßen", "TA 9.9.1-10"),
]


def volume(name, entries, profile=TA, **more):
    """`entries` are pairs of a type and a marked text. Every other one stands under DA, the rest under A."""
    built = [
        _entry(name, fields, type=kind, confidence=1 - at / 20, subjects=("A",) if at % 2 else ("D", "DA"))
        for at, (kind, fields) in enumerate(entries)
    ]
    parsed = FieldParser(profile.settings("fields", FieldSettings)).parse(built)
    headings = (Heading("A", "Allgemeines"), Heading("D", "Geschichte"), Heading("DA", "Quellen", "D"))
    return Volume(name, entries=tuple(parsed), headings=headings, **more)


def load(engine, name, entries, profile=TA):
    load_volume(engine, volume(name, entries, profile), "test", profile)


def rows(engine, query):
    with engine.connect() as connection:
        return [tuple(row) for row in connection.execute(text(query))]


def _entry(volume, fields, **more):
    text, spans = "", []
    for label, value in re.findall(r"<([a-z]+)>(.*?)(?= <[a-z]+>|$)", fields, re.DOTALL):
        text += " " * bool(text) + value
        spans.append(Span(len(text) - len(value), len(text), label))
    number = text.partition(".")[0]
    return Entry(text, f"{volume}.{number}", volume, number, spans=tuple(spans), **more)
