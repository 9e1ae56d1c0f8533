import re

import pytest

from bibscan.profile import Profile
from bibscan.records.entry import Entry, Span
from bibscan.records.page import StyleSpan
from bibscan.segment.fields.parser import FieldParser, FieldSettings


def entry_of(marked, **attributes):
    """From "<author Doe, J.> <title Tides.>", where ^Doe^ is in small capitals."""
    text, spans, styles = "", [], []
    for label, content, between in re.findall(r"<(\w+) ([^>]*)>|([^<]+)", marked):
        start = len(text)
        for number, piece in enumerate((content or between).split("^")):
            styles += [StyleSpan(len(text), len(text) + len(piece), "smallcaps")] * (number % 2)
            text += piece
        spans += [Span(start, len(text), label)] * bool(label)
    return Entry(text, spans=tuple(spans), styles=tuple(styles), **attributes)


class Parsing:
    def __init__(self, profile):
        self.settings = Profile.load(profile).settings("fields", FieldSettings)
        self.parser = FieldParser(self.settings)

    def __call__(self, marked, **attributes):
        return self.parser.parse([entry_of(marked, **attributes)])[0]

    def several(self, *marked, docs=None):
        docs = docs or [""] * len(marked)
        return self.parser.parse([entry_of(each, doc=doc) for each, doc in zip(marked, docs, strict=True)])


@pytest.fixture(scope="session")
def generic():
    return Parsing("generic")


@pytest.fixture(scope="session")
def ta():
    return Parsing("ta")
