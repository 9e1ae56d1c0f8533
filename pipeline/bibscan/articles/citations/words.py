"""Words and years, as the body and the references are compared by them."""

import re
from functools import lru_cache
from typing import NamedTuple

from bibscan.text.folding import fold, latinise

# From 1500 to 2099, where OCR may have read l or I for 1, and O for 0. It opens with a set of
# characters and looks back only then, because such a pattern is searched for many times faster.
YEAR = r"[12lI](?<!\d.)(?<![^\W\d][lI])(?:(?<=2)[0O]|(?<!2)[5-9])[\dOl]{2}(?<![Ol]{3})(?!\d)"

_LETTERS = r"[^\W_]+(?:[\u0300-\u036f]+[^\W_]*)*"
# The first choice parts "apudSilva"; the last joins what a hyphen broke at the end of a line.
_WORD = re.compile(rf"[a-z]{{3,}}(?=[A-Z][^\W\d])|{_LETTERS}(?:(?:\u00ad\s*|-\n(?=[a-zà-ž])){_LETTERS})?")
_BREAK = re.compile(r"\u00ad\s*|-\n(?=[a-zà-ž])")
_MARKUP = re.compile(r"[*•·\u200b-\u200f\ufeff]|\n(?:#+|-(?=\s[\[*]|\s[^\W\d]\S))")
_DIGIT_TWINS = str.maketrans("lIO", "110")


class Word(NamedTuple):
    text: str
    key: str
    start: int
    end: int
    before: str  # the punctuation and space since the word before

    @property
    def capitalised(self) -> bool:
        return self.text[0].isupper()

    @property
    def is_initial(self) -> bool:
        return len(self.text) == 1 and self.text.isupper()


def words_in(text: str, start: int = 0, end: int | None = None) -> list[Word]:
    words = []
    for match in _WORD.finditer(text, start, len(text) if end is None else end):
        word = match[0]
        words.append(Word(word, key_of(word), match.start(), match.end(), text[start : match.start()]))
        start = match.end()
    return words


@lru_cache(maxsize=1 << 16)
def key_of(word: str) -> str:
    return fold(latinise(_BREAK.sub("", word)))


def keys_in(text: str) -> tuple[str, ...]:
    return tuple(map(key_of, _WORD.findall(text)))


def without_markup(text: str) -> str:
    """With spaces for bullets, Markdown's marks and invisible characters, so that offsets stay."""
    return _MARKUP.sub(lambda mark: "\n".ljust(len(mark[0])) if mark[0][0] == "\n" else " ", text)


def unwrapped(text: str) -> str:
    return " ".join(_BREAK.sub("", text).split())


def year_key(printed: str) -> str:
    """A year with its letter, or the letters of a phrase such as "in press"."""
    digits = printed[:4].translate(_DIGIT_TWINS)
    return digits + printed[4:].strip().lower() if digits.isdecimal() else "".join(keys_in(printed))
