"""What passes between the stage and its child process."""

import msgspec

from bibscan.records.base import Record

LENGTH_BYTES = 4


class Picture(Record, frozen=True):
    """One line of print, a byte a pixel."""

    width: int
    height: int
    pixels: bytes


class Request(Record, frozen=True):
    model: str
    pictures: list[Picture]


class Reply(Record, frozen=True):
    tables: list[str] = []  # Tesseract's TSV for each picture
    error: str | None = None


def framed(message: Request | Reply) -> bytes:
    body = msgspec.msgpack.encode(message)
    return len(body).to_bytes(LENGTH_BYTES) + body
