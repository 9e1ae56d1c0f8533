"""Which words of one name are the family name."""

import re
from typing import NamedTuple

from bibscan.segment.fields.persons.splitting import Chunk, Name, is_given_name
from bibscan.segment.fields.persons.vocabulary import SAINTS
from bibscan.segment.fields.persons.words import PARTICLE, SUFFIX
from bibscan.segment.fields.settings import Order
from bibscan.text.folding import fold


class Parts(NamedTuple):
    family: Chunk  # with its particles
    given: list[str]
    suffix: str = ""


# In each, the group is the family name. The first that fits is taken.
_CERTAIN = re.compile(
    r"(p*[wCS])"
    r"|([pCS]*C(?:[pCSy]*C)?)[wiS][wipS]*"  # DUPONT Jean
    r"|[wi]+?(p*[CS][pCSy]*C|p*C)"  # Jean DUPONT
    r"|([pS]*S)[wi]+"  # KUT Günay
    r"|([pwy]*w)[iS]+p*"  # Dupont J., Dupont JP
    r"|i[iw]*?(p.*|wy.+)"  # J. de la Fontaine
    r"|i[iw]*([wS])"  # J. Dupont
    r"|w+i+(p*[wS]+)"  # John F. Kennedy
)
_GIVEN_FIRST = re.compile(r".+?(p.*[^p]|wy.+)|.*(.)")
_FAMILY_FIRST = re.compile(r"(p*.).*")


def parts_of(name: Name, order: Order | None, family_first: bool) -> Parts:
    """`family_first` says what to assume where neither the words nor the profile's `order` tell."""
    main, suffix = _without_suffix(name.main)
    if name.given:
        (words, shape), late_suffix = _without_suffix(name.given)
        cut = len(shape.rstrip(PARTICLE)) or len(shape)
        while cut < len(words) and not words[cut].islower():
            cut += 1
        family = Chunk(words[cut:] + main.words, shape[cut:] + main.shape)
        return Parts(family, words[:cut], name.suffix or suffix or late_suffix)
    start, end = _family_range(main, order, family_first)
    words, shape = main
    if end < len(shape) and shape[-1] == PARTICLE and words[-1].islower():
        cut = len(shape.rstrip(PARTICLE))
        return Parts(Chunk(words[cut:] + words[:end], shape[cut:] + shape[:end]), words[end:cut], suffix)
    return Parts(
        Chunk(words[start:end], shape[start:end]), words[:start] + words[end:], name.suffix or suffix
    )


def stands_family_first(name: Name) -> bool | None:
    """For a name of plain words with no comma: what its given names say about the order, if anything."""
    words, shape = name.main
    if name.given or len(words) < 2 or not set(shape) <= {"w", PARTICLE}:
        return None
    first, later = is_given_name(words[0]), is_given_name(words[-1]) or is_given_name(words[1])
    return None if first == later else later


def _family_range(main: Chunk, order: Order | None, family_first: bool) -> tuple[int, int]:
    words, shape = main
    if certain := _CERTAIN.fullmatch(shape):
        start, end = certain.span(certain.lastindex or 0)
        while (
            start == 0
            and end > 1
            and shape[end - 1] == "w"
            and end < len(shape)
            and is_given_name(words[end - 1])
        ):
            end -= 1  # Halperin David M.
        return start, end
    if order == "family first":
        return 0, len(words)
    if (family_first and order is None) or shape[0] == PARTICLE:
        known = [index for index in range(1, len(words)) if is_given_name(words[index])]
        match = _FAMILY_FIRST.fullmatch(shape)
        return 0, known[0] if known else match.end(1) if match else len(words)
    match = _GIVEN_FIRST.fullmatch(shape)
    start = match.start(match.lastindex or 0) if match else 0
    return start - (start > 1 and fold(words[start - 1]) in SAINTS), len(words)


def _without_suffix(chunk: Chunk) -> tuple[Chunk, str]:
    index = chunk.shape.find(SUFFIX, 1)
    if index < 0:
        return chunk, ""
    words, shape = chunk
    return Chunk(words[:index] + words[index + 1 :], shape[:index] + shape[index + 1 :]), words[index]
