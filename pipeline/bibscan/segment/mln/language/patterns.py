"""Regular expressions as rule files write them."""

import re
from functools import cache

_PIECE = re.compile(r"\\p\{L[ul]\}|\\.|\[\^?\]?|\]")
# Latin, Greek, Cyrillic and Armenian, and their letters with diacritics.
_CASED = (range(0x41, 0x590), range(0x1E00, 0x2000))


def compile_pattern(written: str) -> re.Pattern[str]:
    r"""From `/.../` or `/.../i`, with `\p{Lu}` and `\p{Ll}`, which Python lacks. Raises re.error."""
    body, _, flags = written[1:].rpartition("/")
    in_class = False

    def translate(piece: re.Match[str]) -> str:
        nonlocal in_class
        text = piece[0]
        if text.startswith(r"\p{"):
            letters = _letters(upper=text == r"\p{Lu}")
            return letters if in_class else f"[{letters}]"
        if not text.startswith("\\"):
            in_class = not text.endswith("]") if in_class else text != "]"
        return text

    return re.compile(_PIECE.sub(translate, body), re.IGNORECASE if flags else 0)


@cache
def _letters(upper: bool) -> str:
    letters = (chr(code) for codes in _CASED for code in codes)
    return "".join(filter(str.isupper if upper else str.islower, letters))
