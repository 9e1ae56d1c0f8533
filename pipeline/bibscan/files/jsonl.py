"""JSON Lines as users hand them in."""

from collections.abc import Iterator
from typing import TypeVar

import msgspec

from bibscan.errors import UsageError

T = TypeVar("T")


def numbered_records(text: str, kind: type[T], name: str) -> Iterator[tuple[int, T]]:
    """Each record with the number of its line. Blank lines are passed over."""
    decoder = msgspec.json.Decoder(kind)
    # Not splitlines(), which also breaks at separators that JSON allows inside a string.
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip():
            try:
                yield number, decoder.decode(line.strip())
            except msgspec.DecodeError as error:
                raise UsageError(f"{name}, line {number}: {error}") from error
