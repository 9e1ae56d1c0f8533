"""Words and delimiters reduced to what they look like."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from bibscan.segment.learning.columns import Codes, code, coded, only
from bibscan.segment.learning.lexicon import Lexicon
from bibscan.segment.tokens import Bools, Tokens
from bibscan.text.folding import fold, latinise

_SHAPES = re.compile(
    r"(?P<year>[²³⁴]?(1[4-9]|20)\d\d[a-z¹²³⁴-⁹]?)|(?P<year5>(1[89]|20)\d\d[2-5])|"
    r"(?P<digit>\d)|(?P<digits2>\d\d)|(?P<digits3>\d{3})|(?P<digits4>\d{4})"
    r"|(?P<digits>\d+)|(?P<ordinal>\d+(st|nd|rd|th|d|e|er|re|[eè]me|[aoªº]))|(?P<numbered>\d+\D+)"
    r"|(?P<lettered>\D+\d+)|(?P<mixed>.*\d.*)|(?P<dash>[\W_]+)"
    r"|(?P<roman>(?=..)C{0,3}(X[CL]|L?X{0,3})(I[XV]|V?I{0,3})e?|(?=..)l?x{0,3}(i[xv]|v?i{0,3}))"
)
NUMBERS = (
    "year",
    "year5",
    "digit",
    "digits2",
    "digits3",
    "digits4",
    "digits",
    "numbered",
    "lettered",
    "mixed",
)

_ALIKE = str.maketrans(
    dict.fromkeys("‐‑‒–—―−\u00ad", "-") | dict.fromkeys("“”„‟«»", '"') | dict.fromkeys("‘’‚`´‹›", "'")
)


@lru_cache(maxsize=1 << 16)
def shape(word: str) -> str:
    if found := _SHAPES.fullmatch(word):
        return found.lastgroup or ""
    if word.isupper():
        return "initial" if len(word) == 1 else "initials" if len(word) <= 3 else "capitals"
    if word.islower():
        return "letter" if len(word) == 1 else "lower"
    return "capitalised" if word.istitle() else "camel"


@lru_cache(maxsize=1 << 12)
def plain(delimiter: str) -> str:
    """With one kind of space, dash and quotation mark, and no mark twice in a row."""
    text = unicodedata.normalize("NFKC", delimiter.translate(_ALIKE)).replace("''", '"')
    return re.sub(r"(.)\1+", r"\1", re.sub(r"\s", " ", text))


@dataclass(frozen=True)
class Spelling:
    """Each column is worked out once for a distinct word or delimiter, and then spread over the tokens."""

    tokens: Tokens
    lexicon: Lexicon

    @cached_property
    def folded(self) -> list[str]:
        return [fold(latinise(word)) for word in self.tokens.words]

    @cached_property
    def word(self) -> Codes:
        return self.of_words(self.folded)

    @cached_property
    def shape(self) -> Codes:
        return self.of_words([shape(word) for word in self.tokens.words])

    @cached_property
    def marker(self) -> Codes:
        """ABSENT for most. A capital letter is more often an initial than "p." or "v."."""
        markers = self.of_words([self.lexicon.markers.get(word, "") for word in self.folded])
        return only(self.shape != code("initial"), markers)

    @cached_property
    def kind(self) -> Codes:
        """The marker's class, or else the shape."""
        return np.where(self.marker, self.marker, self.shape)

    @cached_property
    def before(self) -> Codes:
        """The punctuation before the token, spaces aside, and whether it opens the entry."""
        return np.asarray(self._marks[self.tokens.before] + (self.tokens.position == 0), np.uint32)

    @cached_property
    def after(self) -> Codes:
        return self._marks[self.tokens.after] + self.is_last

    @cached_property
    def is_last(self) -> Bools:
        last: Bools = self.tokens.position == self.tokens.lengths[self.tokens.entry] - 1
        return last

    @cached_property
    def delimiters(self) -> list[str]:
        return [plain(delimiter) for delimiter in self.tokens.delimiters]

    def of_words(self, values: list[str]) -> Codes:
        return coded(values)[self.tokens.word]

    def shaped(self, *shapes: str) -> Bools:
        return _among(self.shape, shapes)

    def marked(self, *classes: str) -> Bools:
        return _among(self.marker, classes)

    def delimited(self, pattern: str) -> tuple[Bools, Bools]:
        """Whether the plain delimiter before each token holds the pattern, and the one after it."""
        search = re.compile(pattern).search
        found = np.array([search(text) is not None for text in self.delimiters], np.bool_)
        return found[self.tokens.before], found[self.tokens.after]

    @cached_property
    def _marks(self) -> Codes:
        # A hyphen is not a dash between spaces, but other marks mean the same however they are spaced.
        return coded("|" + (text if text == " - " else text.replace(" ", "")) for text in self.delimiters)


def _among(codes: Codes, values: tuple[str, ...]) -> Bools:
    found: Bools = (codes == coded(values)[:, None]).any(axis=0)
    return found
