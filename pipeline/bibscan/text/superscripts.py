"""Raised digits are kept as such in text, so that "1998²" is no number of five digits."""

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_UP = str.maketrans("0123456789", RAISED_DIGITS)
_DOWN = str.maketrans(RAISED_DIGITS, "0123456789")


def raise_digits(text: str) -> str:
    return text.translate(_UP)


def lower_digits(text: str) -> str:
    return text.translate(_DOWN)
