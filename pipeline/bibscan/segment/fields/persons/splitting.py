"""Cutting a list of names into the words of each name."""

import re
from typing import NamedTuple

from bibscan.segment.fields.persons.vocabulary import given_names
from bibscan.segment.fields.persons.words import AND, INITIALS, MAYBE_AND, SUFFIX
from bibscan.segment.fields.settings import Order
from bibscan.text.folding import fold


class Chunk(NamedTuple):
    """The words between two commas, and their shape."""

    words: list[str]
    shape: str


class Name(NamedTuple):
    main: Chunk
    given: Chunk | None = None  # where a comma sets it off
    suffix: str = ""


_ONLY_INITIALS = re.compile(r"[iS]*i[iS]*[py]*|S+p*")
_BARE_SURNAME = re.compile(r"p*[wCS]x?|[pCS]*C[pCSyx]*|p+[wCS]+|[wCS]+y[wCS]+")
_WHOLE_NAME = re.compile(r".*i.*[wC]|.*[wC].*[iS]|.*w.*C|.*C.*w")
_PLAIN_GIVEN = re.compile(r"[wCS]i*p*x?")


def is_given_name(word: str) -> bool:
    return fold(word).partition("-")[0].rstrip(".") in given_names()


def at_conjunctions(chunks: list[Chunk]) -> list[list[Chunk]]:
    """The runs of chunks between the words for "and"."""
    runs: list[list[Chunk]] = [[]]
    for words, shape in chunks:
        start = 0
        if AND in shape or MAYBE_AND in shape:
            for index, kind in enumerate(shape):
                if kind == AND or (
                    kind == MAYBE_AND and _joins_two(shape[start:index], shape[index + 1 :], runs[-1])
                ):
                    if index > start:
                        runs[-1].append(Chunk(words[start:index], shape[start:index]))
                    runs.append([])
                    start = index + 1
        if start < len(words):
            runs[-1].append(Chunk(words[start:], shape[start:]))
    return runs


def _joins_two(before: str, after: str, earlier: list[Chunk]) -> bool:
    if not after:
        return False
    if not before or before[-1] in "iS":
        return bool(before or earlier)
    if len(before) == 1:
        return len(earlier) % 2 == 1
    return len(after) > 1


def paired(chunks: list[Chunk], order: Order | None) -> list[Name]:
    """Decides for each comma whether it stands between two persons or inside one."""
    names: list[Name] = []
    only_surnames = len(chunks) > 2 and _only_surnames(chunks)
    for chunk in chunks:
        last = names[-1] if names else None
        if last and chunk.shape == SUFFIX:
            names[-1] = last._replace(suffix=chunk.words[0])
        elif last and last.given and _ONLY_INITIALS.fullmatch(chunk.shape) and INITIALS in chunk.shape:
            names[-1] = last._replace(
                given=Chunk(last.given.words + chunk.words, last.given.shape + chunk.shape)
            )
        elif last and not last.given and not only_surnames and _belongs_to(last.main, chunk, order):
            names[-1] = Name(last.main, chunk, last.suffix)
        else:
            names.append(Name(chunk))
    return names


def _only_surnames(chunks: list[Chunk]) -> bool:
    return (
        all(chunk.shape in ("w", "C") for chunk in chunks)
        and not any(is_given_name(chunk.words[0]) for chunk in chunks[1::2])
        and len(chunks) % 2 == 1
    )


def _belongs_to(family: Chunk, given: Chunk, order: Order | None) -> bool:
    if _ONLY_INITIALS.fullmatch(given.shape):
        return INITIALS in given.shape or not _WHOLE_NAME.fullmatch(family.shape)
    if _BARE_SURNAME.fullmatch(family.shape):
        return True
    if INITIALS in family.shape:
        return False
    if order == "family first":
        return True
    if _WHOLE_NAME.fullmatch(family.shape) or order == "given first":
        return False
    if is_given_name(family.words[0]):
        return given.shape == "w" and is_given_name(given.words[0])
    return _PLAIN_GIVEN.fullmatch(given.shape) is not None or all(map(is_given_name, given.words))
