"""The texts of an entry's fields, sorted by what they mean."""

import re
from collections.abc import Mapping

from bibscan.records.entry import Entry
from bibscan.segment.fields.cleaning import tidy
from bibscan.segment.fields.persons.labelled import PARTS
from bibscan.segment.fields.persons.punctuation import parted_at_gaps

Texts = dict[str, list[tuple[str, str]]]  # for each meaning, labels and texts in printed order

NAME_PARTS = "name parts"  # these have their meanings for labels

_NAME_WORD = re.compile(r"[^\s,;.]+")


def texts_of(entry: Entry, meanings: Mapping[str, str]) -> Texts:
    texts: Texts = {}
    marker = ""
    for start, end, label in entry.spans:
        meaning = meanings.get(label, "other")
        if meaning == "ignored":
            continue
        text = entry.text[start:end]
        text = tidy(parted_at_gaps(text) if "\t" in text and meaning == "persons" else text)
        if meaning == "marker":
            marker = f"{text} "
            continue
        if meaning in PARTS:
            meaning, label = NAME_PARTS, meaning
        texts.setdefault(meaning, []).append((label, marker + text if meaning == "volume" else text))
        marker = ""
    return texts


def small_capitals(entry: Entry) -> frozenset[str]:
    """The words that are set in them."""
    stretches = [entry.text[start:end] for start, end, style in entry.styles if style == "smallcaps"]
    return frozenset(_NAME_WORD.findall(tidy(" ".join(stretches))) if stretches else ())
