"""Lines that are dirt, rules or ornaments, and no text."""

from statistics import fmean

from bibscan.entries.rows import Row


def is_speck(row: Row) -> bool:
    if len(row.text) > 40:
        return False
    letters = sum(map(str.isalnum, row.text))
    if not letters:
        return row.text.strip(".") not in (")", "]")
    sureness = fmean(word.confidence for word in row.words)
    return sureness < 0.45 and max(len(word.text) for word in row.words) <= 2 and not row.text.isdigit()
