"""How the first words of a reference look."""

import re

_UPPER = "[" + "".join(c for c in map(chr, range(0x41, 0x1F00)) if c.isupper()) + "]"
_PARTICLE = r"(?:(?:v[ao]n|d[aeiou][lnrs]?|te[nr]?|l[ae]|zu|[ae]l)[ -]|d['’])"
_WORD = rf"{_UPPER}[^\s,.;:()\d]+"
_FAMILY = rf"{_PARTICLE}{{0,2}}{_WORD}(?:\s(?:{_PARTICLE}{{1,2}}|[yei]\s)?{_WORD}){{0,3}}"

# By the first that fits. A list keeps to one or two of them.
_FORMS = {
    "ditto": r"[-‐‑‒–—―−_⸺⸻]{2,}|[—―⸺⸻]|[-–][.,]|(?i:ders|dies|idem|id)\.",
    "Doe, J.": rf"{_FAMILY}(?:\s[JS]r\.?)?\s?,\s?{_UPPER}{{1,3}}(?:[.;,-]|\s?[(&]|\s{_UPPER}\b|\s\d{{4}}|h\.)",
    "Doe J": rf"{_FAMILY}\s{_UPPER}(?:\.?-?{_UPPER}){{0,3}}(?:[,.;]|\s[(&]|\s(?:et|and|und|v[ao]n|de)\b|\s\d{{4}})",
    "Doe, Jane": rf"{_FAMILY},\s{_WORD}(?:\s(?:{_WORD}|{_PARTICLE}?{_WORD}|d[aeo]s?))*\s?(?:[,.;:/(&]|\s{_UPPER}\.|\s(?:and|und|et|e|y)\s|\s\d{{4}})",
    "Doe (Jane)": rf"{_FAMILY}\s\({_UPPER}[^()\d]{{1,25}}\)",
    "J. Doe": rf"(?:{_UPPER}[hu]?\.[\s-]?){{1,4}}{_PARTICLE}{{0,2}}{_WORD}",
    "Jane Doe": rf"{_WORD}\s(?:{_UPPER}\.\s)*{_FAMILY}(?:[,.]|\s\(|\s(?:and|und|et|&)\s)",
    "name": rf"{_PARTICLE}{{0,2}}[\"“«'‘]?{_UPPER}",
}
_FORM = re.compile("|".join(f"({pattern})" for pattern in _FORMS.values()))
_NAMES = ("", *_FORMS)

PERSONAL = frozenset(_NAMES[2:-1])


def opening_form(text: str, at: int) -> str:
    """Empty where no reference would begin so."""
    match = _FORM.match(text, at, at + 120)
    return _NAMES[match.lastindex or 0] if match else ""
