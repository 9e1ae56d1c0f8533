"""Small sets of made-up references with labels, for the trained methods."""

import random
import re

import msgspec

from bibscan.records.entry import Entry, Span
from bibscan.segment.labelling import Facts, labelled_entries
from bibscan.segment.tokens import tokenize

_MARKED = re.compile(r"<(\w+) ([^<>]*)>")


def marked(text, **more):
    """The entry for a text such as "<author Ott, K.> <title Salz.>"."""
    plain, spans, reached = "", [], 0
    for field in _MARKED.finditer(text):
        plain += text[reached : field.start()]
        spans.append(Span(len(plain), len(plain) + len(field[2]), field[1]))
        plain, reached = plain + field[2], field.end()
    return Entry(plain + text[reached:], spans=tuple(spans), **more)


def made_up(pattern, count, seed=0, **more):
    """In the pattern, {Word}, {word}, {words}, {initial}, {year} and {number} differ at each use."""
    rng = random.Random(seed)

    def word():
        return "".join(rng.choice("bdfgklmnprst") + rng.choice("aeiou") for _ in range(rng.randint(3, 4)))

    makers = {
        "word": word,
        "Word": lambda: word().capitalize(),
        "words": lambda: " ".join(word() for _ in range(rng.randint(1, 4))),
        "initial": lambda: rng.choice("ABEFGHKR"),
        "year": lambda: str(rng.randint(1900, 1999)),
        "number": lambda: str(rng.randint(1, 300)),
    }
    return [marked(re.sub(r"\{(\w+)\}", lambda it: makers[it[1]](), pattern), **more) for _ in range(count)]


def pamphlets(count, seed=0):
    """Two types of entry, with labels that no profile has and a word that lies in no field."""
    who = "<who {Word}, {initial}.> <what {Word} {words}.> "
    bound = made_up(who + "<where {Word}:><printer {Word},> <when {year}.>", count // 2, seed, type="bound")
    loose = made_up(who + "see <when {year};><leaves {number}-{number}.>", count // 2, seed + 1, type="loose")
    return [entry for pair in zip(bound, loose, strict=True) for entry in pair]


def segmented(segmenter, entries):
    tokens = tokenize([Entry(entry.text, doc=entry.doc, styles=entry.styles) for entry in entries])
    return labelled_entries(tokens, segmenter.label(tokens, Facts()))


def fields(entry):
    """Labels and words, whatever punctuation the fields take along."""
    return [(label, " ".join(re.findall(r"\w+", entry.text[start:end]))) for start, end, label in entry.spans]


def share_right(gold, found):
    return sum(fields(a) == fields(b) for a, b in zip(gold, found, strict=True)) / len(gold)


def write_entries(path, entries):
    path.write_bytes(b"".join(msgspec.json.encode(entry) + b"\n" for entry in entries))
    return path
