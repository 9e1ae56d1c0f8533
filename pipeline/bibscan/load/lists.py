"""A profile's lists of subjects and journals: CSV files as spreadsheets save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.load.keys import words

_SEPARATORS = ";\t,|"
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\n')
# What a header row calls the column of keys. In a later column, only words that no title would be count.
_SURE_HEADERS = {
    *("code", "subjectcode", "notation", "kode", "kod", "abbreviation", "abbr", "abbrev", "shorttitle"),
    *("siglum", "sigle", "abkurzung", "abk", "kurzel", "sigel", "kisaltma"),
}
_HEADERS = {*_SURE_HEADERS, "codes", "subject", "key", "id", "schlussel", "abbreviations", "short", "sigla"}


class _Line(NamedTuple):
    number: int
    cells: list[str]


def letters(name: str) -> str:
    """What "J. Asiat." and "JAsiat" have in common."""
    return "".join(words(name))


def read_subjects(path: Path, languages: Sequence[str]) -> dict[str, dict[str, str]]:
    return {
        code: {language: title for language, title in zip(languages, titles, strict=False) if title}
        for code, titles in _table(path, "code").items()
    }


def read_journals(path: Path) -> dict[str, str]:
    listed = {
        abbreviation: titles[0] for abbreviation, titles in _table(path, "abbreviation").items() if titles[0]
    }
    spelt_out = {letters(title): title for title in listed.values()}
    return spelt_out | {letters(abbreviation): title for abbreviation, title in listed.items()}


def _table(path: Path, key_name: str) -> dict[str, list[str]]:
    """The further cells of each row, by its first."""
    lines = _below_header(_lines(path))
    table: dict[str, list[str]] = {}
    for number, (key, *rest) in lines:
        if not any(rest):
            continue
        if not key:
            raise UsageError(f"{path}, line {number}: the {key_name} is missing")
        if table.setdefault(key, rest) != rest:
            raise UsageError(
                f"{path}, line {number}: the {key_name} {key} is listed twice, with other titles"
            )
    if not table:
        raise UsageError(f"{path}: expected rows with the {key_name} in one column and a title in the next")
    return table


def _lines(path: Path) -> list[_Line]:
    text = unicodedata.normalize("NFC", read_text(path))
    separators, skipped = _SEPARATORS, 0
    if hint := _SEPARATOR_HINT.match(text):
        separators, skipped, text = hint[1], 1, text[hint.end() :]
    try:
        readings = [list(_split(text, separator, skipped)) for separator in separators]
    except csv.Error as error:
        raise UsageError(f"{path}: {error}") from error
    lines = max(readings, key=lambda lines: sum(len(line.cells) > 1 for line in lines))
    for number, cells in lines:
        if any(cell.count("\n") > 2 or "\n" in cell[-1:] for cell in cells):
            raise UsageError(f"{path}, line {number}: a quotation mark is never closed")
    rows = [_Line(number, [" ".join(cell.split()) for cell in cells]) for number, cells in lines]
    # A table need not start in column A.
    filled = [[bool(cell) for cell in row.cells] for row in rows]
    margin = min((row.index(True) for row in filled if sum(row) > 1), default=0)
    return [_Line(number, cells[margin:]) for number, cells in rows if any(cells[margin:])]


def _split(text: str, separator: str, skipped: int) -> Iterator[_Line]:
    reader = csv.reader(io.StringIO(text.rstrip("\n") + "\n"), delimiter=separator, skipinitialspace=True)
    start = 1
    for cells in reader:
        if cells and not cells[0].startswith("#"):
            yield _Line(skipped + start, cells)
        start = reader.line_num + 1


def _below_header(lines: list[_Line]) -> list[_Line]:
    """With the key first, wherever the header has it."""
    for index, line in enumerate(lines[:6]):
        if _names_key(line.cells[0]):
            return lines[index + 1 :]
    header = next((line for line in lines if sum(map(bool, line.cells)) > 1), _Line(0, []))
    at = next((at for at, cell in enumerate(header.cells) if letters(cell) in _SURE_HEADERS), None)
    if at is None:
        return lines
    below = (line for line in lines if line.number > header.number and len(line.cells) > at)
    return [_Line(number, [cells[at], *cells[:at], *cells[at + 1 :]]) for number, cells in below]


def _names_key(cell: str) -> bool:
    return letters(cell) in _HEADERS and not (cell.isupper() and len(cell) < 4)
