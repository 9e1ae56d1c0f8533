"""Entries written with their fields marked: "<author>Felsner, Irmgard <title>Salz und Seide."."""

import re

from bibscan.records.entry import Entry

_MARK = re.compile(r"<([a-z]+)>")


def unmarked(marked, **attributes):
    return Entry(_MARK.sub("", marked), **attributes)


def marked(entry):
    text = entry.text
    for start, _, label in reversed(entry.spans):
        text = f"{text[:start]}<{label}>{text[start:]}"
    return text
