"""A checkpoint: a JSON Lines file whose first line vouches for the rest."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from bibscan.errors import BibscanError
from bibscan.files.atomic import write_atomically
from bibscan.records.entry import Entry
from bibscan.records.volume import Volume
from bibscan.tasks.work.digests import digest_bytes

T = TypeVar("T")

FORMAT = 1


class DamagedCheckpointError(BibscanError):
    """The file has been removed, so its stage can simply be run again."""


class _Header(msgspec.Struct):
    format: int
    size: int
    digest: str


@dataclass(frozen=True)
class Checkpoint:
    path: Path
    not_before: int = 0  # one written earlier (mtime, in ns) does not count: its stage is being redone

    def digest(self) -> str | None:
        """Of its content; None if it is missing, cut short or too old. Reads the first line only."""
        try:
            with self.path.open("rb") as file:
                line = file.readline(256)
            status = self.path.stat()
            header = msgspec.json.decode(line, type=_Header)
        except (FileNotFoundError, msgspec.DecodeError, UnicodeDecodeError):
            return None
        whole = header.format == FORMAT and status.st_size == len(line) + header.size
        return header.digest if whole and status.st_mtime_ns >= self.not_before else None

    def exists(self) -> bool:
        return self.digest() is not None

    def write(self, records: Iterable[object]) -> None:
        body = msgspec.json.Encoder().encode_lines(records)
        header = msgspec.json.encode(_Header(FORMAT, len(body), digest_bytes(body)))
        write_atomically(self.path, b"%b\n%b" % (header, body))

    def read(self, kind: type[T]) -> list[T]:
        return msgspec.json.Decoder(kind).decode_lines(self._body())

    def write_volume(self, volume: Volume) -> None:
        """One entry a line, so that grep finds it, after a line for all else."""
        self.write([replace(volume, entries=()), *volume.entries])

    def read_volume(self) -> Volume:
        first, _, rest = self._body().partition(b"\n")
        entries = msgspec.json.Decoder(Entry).decode_lines(rest)
        return replace(msgspec.json.decode(first, type=Volume), entries=tuple(entries))

    def _body(self) -> bytes:
        expected = self.digest()
        body = self.path.read_bytes().partition(b"\n")[2] if expected else b""
        if digest_bytes(body) != expected:
            self.path.unlink(missing_ok=True)
            raise DamagedCheckpointError(f"{self.path}: this checkpoint is damaged or gone; `run` remakes it")
        return body
