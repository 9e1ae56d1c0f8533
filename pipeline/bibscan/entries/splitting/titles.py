"""What the words of a heading say: its subject code, or that a list begins or ends."""

import re
from typing import Literal

from bibscan.entries.settings import EntrySettings, any_of
from bibscan.text.folding import fold, latinise

Role = Literal["start", "end", "notes"]

ORDINAL = re.compile(
    r"(?:(?P<decimal>\d{1,2}(?:\.\d{1,2})*)[.)]?|(?P<roman>[IVX]{1,5})[.)]|(?P<letter>[A-Za-z])[.)]) "
)
_DOTTED = re.compile(r"(\S{1,8}?(?: \S)?)(?:[.,] |\.(?=[^\W\d]{3}))")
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
    spellings = {title, fold(title)}  # OCR adds accents and drops dots
    fitting = (
        role for role, names in roles if any(map(any_of(*names, ignore_case=True).fullmatch, spellings))
    )
    return next(fitting, None)


def code_of(text: str, settings: EntrySettings) -> tuple[str, str] | None:
    """The subject code, mended where OCR has misread it, and the title after it."""
    if not settings.subject_code:
        return None
    pattern = any_of(settings.subject_code)
    if dotted := _DOTTED.match(text):
        read = latinise(dotted[1].replace(" ", ""))
        mended = fold(read.translate(_FOR_LETTERS)).upper()
        # A word such as "Rez." has too many small letters to be a misread code.
        plausible = sum(char.islower() and char not in "lı" for char in read) < 2 and not read.isdigit()
        for code in (read, mended) if plausible else (read,):
            if pattern.fullmatch(code):
                return code, text[dotted.end() :]
    code, _, title = text.partition(" ")
    bare = len(code) > 1 and title[:1].isupper() and not title.isupper() and pattern.fullmatch(code)
    return (code, title) if bare else None
