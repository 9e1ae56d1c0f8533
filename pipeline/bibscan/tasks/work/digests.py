"""Digests of content, from which checkpoints get their keys."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import msgspec

from bibscan.files.atomic import write_atomically

# Size, mtime and ctime. Uncompressed scans all have one size, and `cp -p` keeps the mtime.
_Stamp = tuple[int, int, int]
_Known = dict[str, tuple[_Stamp, str]]

_LENGTH = 32


def digest_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_LENGTH]


def digest(*values: object) -> str:
    """Of records, settings and plain data."""
    return digest_bytes(msgspec.json.encode(values, order="deterministic"))


def digest_file(path: Path) -> str:
    """A file that cannot be read gets a digest too. The stage that opens it reports the cause."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:_LENGTH]
    except OSError:
        return _unreadable(path)


def digest_files(paths: Iterable[Path], cache: Path, *, save: bool) -> dict[Path, str]:
    """Reads only the files that changed since `cache` was saved: a corpus of scans can be 100 GB."""
    try:
        known = msgspec.json.decode(cache.read_bytes(), type=_Known)
    except (OSError, msgspec.DecodeError):
        known = {}
    current: _Known = {}
    digests = {}
    for path in dict.fromkeys(paths):
        name, stamp = ascii(str(path)), _stamp(path)
        digests[path] = known[name][1] if name in known and known[name][0] == stamp else digest_file(path)
        if stamp and digests[path] != _unreadable(path):
            current[name] = (stamp, digests[path])
    if save and current != known:
        with suppress(OSError):  # only a cache; a full disk is reported by the stage that meets it
            write_atomically(cache, msgspec.json.encode(current))
    return digests


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _unreadable(path: Path) -> str:
    return f"unreadable {str(path)!a}"
