"""Model files: a line that gives format, method and checksum, and then compressed MessagePack.

They hold numbers and words, never code, and are checked in full before any use.
"""

import hashlib
import re
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import TypeVar

import msgspec

from bibscan.errors import UsageError

T = TypeVar("T")

FORMAT = 1

_MAGIC = b"bibscan-model "
_HEADER = re.compile(_MAGIC + rb"(\d{1,6}) ([a-z]+) ([0-9a-f]{64})\n")
_LARGEST = 1 << 30  # bytes, once unpacked


def pack(kind: str, model: msgspec.Struct) -> bytes:
    body = zlib.compress(msgspec.msgpack.encode(model))
    return _MAGIC + f"{FORMAT} {kind} {hashlib.sha256(body).hexdigest()}\n".encode() + body


def method_of(path: Path) -> str | None:
    """The method that a model was trained for. None for any other file, such as one of rules."""
    header = _HEADER.match(_content(path))
    return header[2].decode() if header else None


def unpack(path: Path, kinds: Collection[str], model: type[T]) -> T:
    """`kinds` are the methods whose models will do."""
    content = _content(path)
    damaged = UsageError(f"{path}: the model file is truncated or damaged; copy it or train it again")
    header = _HEADER.match(content)
    if header is None:
        if content.startswith(_MAGIC):
            raise damaged
        raise UsageError(f"{path}, line 1: not a model file that `bibscan train` wrote for this method")
    version, kind, checksum = (part.decode() for part in header.groups())
    if int(version) > FORMAT:
        raise UsageError(f"{path}: model format {version} is newer than this bibscan reads; upgrade bibscan")
    if kind not in kinds:
        raise UsageError(f"{path}: this model is for {kind}, not for {' or '.join(kinds)}")
    body = content[header.end() :]
    if hashlib.sha256(body).hexdigest() != checksum:
        raise damaged
    try:
        return msgspec.msgpack.decode(zlib.decompressobj().decompress(body, _LARGEST), type=model)
    except (zlib.error, msgspec.DecodeError) as error:
        raise UsageError(f"{path}: not a sound model: {error}") from error


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from error
