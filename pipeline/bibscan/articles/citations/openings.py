"""How the first words of a reference look."""

import re

_UPPER = r"[^\W\d_a-zß-ÿα-ωа-я]"  # near enough, and far quicker to compile than a list of all capitals
_PARTICLE = r"(?:(?:v[ao]n|d[aeiou][lnrs]?|te[nr]?|l[ae]|zu|[ae]l)[ -]|d['’])"
_WORD = rf"{_UPPER}[^\s,.;:()\d]+"
_FAMILY = rf"{_PARTICLE}{{0,2}}{_WORD}(?:\s(?:{_PARTICLE}{{1,2}}|[yei]\s)?{_WORD}){{0,3}}"
_AND = r"\s(?:and|und|et|e|y|&)\s"
_GIVEN = rf"{_WORD}(?:\s(?:{_PARTICLE}?{_WORD}|d[aeo]s?))*"
_AFTER_NAME = rf"(?:\s?[,.;:/(]|{_AND}|\s\d{{4}})"

# By the first that fits. A list keeps to one or two of them.
_FORMS = {
    "ditto": r"[-‐‑‒–—―−_⸺⸻]{2,}|[—―⸺⸻]|[-–][.,]|(?i:ders|dies|idem|id)\.",
    "Doe, J.": rf"{_FAMILY}(?:\s[JS]r\.?)?\s?,\s?{_UPPER}{{1,3}}(?:{_AFTER_NAME}|-|\s{_UPPER}\b|h\.)",
    "Doe J": rf"{_FAMILY}\s{_UPPER}(?:\.?-?{_UPPER}){{0,3}}(?:{_AFTER_NAME}|\s(?:v[ao]n|de)\b)",
    "Doe, Jane": rf"{_FAMILY},\s{_GIVEN}(?:{_AFTER_NAME}|\s{_UPPER}\.)",
    "DOE Jane": rf"{_UPPER}{{3,}}(?:[ -]{_UPPER}{{2,}})*\s{_GIVEN}{_AFTER_NAME}",
    "Doe (Jane)": rf"{_FAMILY}\s\({_UPPER}[^()\d]{{1,25}}\)",
    "J. Doe": rf"(?:{_UPPER}[hu]?\.[\s-]?){{1,4}}{_PARTICLE}{{0,2}}{_WORD}",
    "Jane Doe": rf"{_WORD}\s(?:{_UPPER}\.\s)*{_FAMILY}(?:[,.]|\s\(|{_AND})",
    "name": rf"{_PARTICLE}{{0,2}}[\"“«'‘]?{_UPPER}",
}
_FORM = re.compile("|".join(f"({pattern})" for pattern in _FORMS.values()))
_NAMES = ("", *_FORMS)

PERSONAL = frozenset(name for name in _FORMS if "doe" in name.lower())
INVERTED = frozenset(name for name in PERSONAL if name.startswith("D"))


def opening_form(text: str, at: int) -> str:
    """Empty where no reference would begin so."""
    match = _FORM.match(text, at, at + 120)
    return _NAMES[match.lastindex or 0] if match else ""
