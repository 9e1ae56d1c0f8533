"""What the words of a heading say: its subject code, or that a list begins or ends."""

import re
from typing import Literal

from bibscan.entries.settings import EntrySettings, any_of
from bibscan.text.folding import latinise

Role = Literal["start", "end", "notes"]

ORDINAL = re.compile(
    r"(?:(?P<decimal>\d{1,2}(?:\.\d{1,2})*)[.)]?|(?P<roman>[IVX]{1,5})[.)]|(?P<letter>[A-Za-z])[.)]) "
)
_CODED = re.compile(r"(\S{1,8}?(?: \S)?)(?:[.,] ?| )(?=[^\W\d]\S|\d)")
_FOR_LETTERS = str.maketrans("l1|!ı0", "IIIIIO")
_LONGEST = 80


def role_of(text: str, settings: EntrySettings) -> Role | None:
    if len(text) > _LONGEST or code_of(text, settings):
        return None
    ordinal = ORDINAL.match(text)
    title = text[ordinal.end() if ordinal else 0 :].strip(" .:*")
    if all(len(letters) == 1 for letters in title.split()):  # s p a c e d
        title = title.replace(" ", "")
    roles: tuple[tuple[Role, tuple[str, ...]], ...] = (
        ("start", settings.start_headings),
        ("notes", settings.note_headings),
        ("end", settings.end_headings),
    )
    return next((role for role, names in roles if any_of(*names, ignore_case=True).fullmatch(title)), None)


def code_of(text: str, settings: EntrySettings) -> tuple[str, str] | None:
    """The subject code, mended where OCR has misread it, and the title after it."""
    if not settings.subject_code:
        return None
    pattern, dotted = any_of(settings.subject_code), re.match(r"(\S+(?: \S)?)[.,] ?(?=\S)", text[:12])
    for found in filter(None, (dotted, _CODED.match(text))):
        read = latinise(found[1].replace(" ", ""))
        title = text[found.end() :]
        if pattern.fullmatch(read) and (found is dotted or len(read) > 1):
            return read, title
        mended = read[0] + read[1:].translate(_FOR_LETTERS).upper().replace("İ", "I")
        # A word such as "Rez." has too many small letters to be a misread code.
        if (
            found is dotted
            and pattern.fullmatch(mended)
            and sum(char.islower() and char not in "lı" for char in read) < 2
        ):
            return mended, title
    return None
