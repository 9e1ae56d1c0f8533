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
_BARE_SURNAME = re.compile(r"p*[wCS]x?|[pCS]*C[pCSyx]*|p+[wC]+|[wCS]+y[wCS]+")
_WHOLE_NAME = re.compile(r".*i.*[wC]|.*[wC].*[iS]|.*w.*C|.*C.*w")
_INITIALS_AND_NAME = re.compile(r"i+[wC]")
_GIVEN_THEN_FAMILY = re.compile(r"[wi]+(p*[wCS])")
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
    chunks = _unglued(chunks, order)
    only_surnames = len(chunks) > 2 and _only_surnames(chunks)
    for chunk in chunks:
        last = names[-1] if names else None
        if last and chunk.shape == SUFFIX:
            names[-1] = last._replace(suffix=chunk.words[0])
        elif last and last.given and chunk.shape[0] == INITIALS and _ONLY_INITIALS.fullmatch(chunk.shape):
            words, shape = last.given
            if _INITIALS_AND_NAME.fullmatch(shape):  # "Doe, J. Roe, R." has lost a comma
                names[-1] = last._replace(given=Chunk(words[:-1], shape[:-1]))
                names.append(Name(Chunk(words[-1:], shape[-1]), chunk))
                continue
            names[-1] = last._replace(
                given=Chunk(last.given.words + chunk.words, last.given.shape + chunk.shape)
            )
        elif last and not last.given and not only_surnames and _belongs_to(last.main, chunk, order):
            names[-1] = Name(last.main, chunk, last.suffix)
        else:
            names.append(Name(chunk))
    return names


def _unglued(chunks: list[Chunk], order: Order | None) -> list[Chunk]:
    """Where the profile gives the order, it shows where OCR has lost the gap or dash between two names."""
    if (
        order == "family first"
        and len(chunks) == 3
        and (glued := _GIVEN_THEN_FAMILY.fullmatch(chunks[1].shape))
    ):
        return [chunks[0], *_cut(chunks[1], glued.start(1)), chunks[2]]
    if order == "given first" and len(chunks) == 1:
        words, shape = chunks[0]
        for index in range(2, len(words) - 1):
            ends_name = shape[index - 1] in "wC" and not is_given_name(words[index - 1])
            if (
                ends_name
                and shape[index] in "wi"
                and (shape[index - 1] == "C" or is_given_name(words[index]))
            ):
                first, rest = _cut(chunks[0], index)
                return [first, *_unglued([rest], order)]
    return chunks


def _cut(chunk: Chunk, index: int) -> tuple[Chunk, Chunk]:
    return Chunk(chunk.words[:index], chunk.shape[:index]), Chunk(chunk.words[index:], chunk.shape[index:])


def _only_surnames(chunks: list[Chunk]) -> bool:
    return (
        all(chunk.shape in ("w", "C") for chunk in chunks)
        and not any(is_given_name(chunk.words[0]) for chunk in chunks[1::2])
        and len(chunks) % 2 == 1
    )


def _belongs_to(family: Chunk, given: Chunk, order: Order | None) -> bool:
    if _ONLY_INITIALS.fullmatch(given.shape):
        return given.shape[0] == INITIALS or not _WHOLE_NAME.fullmatch(family.shape)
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
