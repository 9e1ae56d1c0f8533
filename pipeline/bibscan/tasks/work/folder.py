"""Where everything lies in the work folder, and who may use it."""

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import msgspec

from bibscan.errors import BusyError, UsageError
from bibscan.files.atomic import write_atomically
from bibscan.tasks.work.checkpoint import FORMAT, Checkpoint, DamagedCheckpointError
from bibscan.tasks.work.digests import digest
from bibscan.tasks.work.receipt import Receipt


@dataclass(frozen=True)
class WorkFolder:
    path: Path

    @property
    def runs(self) -> Path:
        return self.path / "runs"

    @property
    def catalogue_cache(self) -> Path:
        return self.path / "catalogue"

    def checkpoint(self, stage: str, key: str, not_before: int = 0) -> Checkpoint:
        return Checkpoint(self.path.joinpath(stage, key[:2], f"{key}.jsonl"), not_before)

    def image_name(self, key: str, index: int) -> str:
        return f"preprocess/{key[:2]}/{key}-{index}.png"

    def digest_cache(self, volume: str) -> Path:
        return self.path / "digests" / f"{digest(volume)}.json"

    def receipt_file(self, volume: str, not_before: int = 0) -> Checkpoint:
        # By digest, as a volume's name may hold anything.
        return Checkpoint(self.path / "volumes" / f"{digest(volume)}.jsonl", not_before)

    def receipt(self, volume: str, not_before: int = 0) -> Receipt | None:
        return _read_receipt(self.receipt_file(volume, not_before))

    def receipts(self) -> Iterator[Receipt]:
        for path in sorted(self.path.glob("volumes/*.jsonl")):
            if receipt := _read_receipt(Checkpoint(path)):
                yield receipt

    def check_format(self) -> None:
        try:
            found = msgspec.json.decode(self._marker.read_bytes(), type=dict[str, int]).get("format", FORMAT)
        except (FileNotFoundError, msgspec.DecodeError):
            return
        except OSError as error:
            raise UsageError(f"work folder {self.path}: {error.strerror}") from error
        if found > FORMAT:
            raise UsageError(
                f"work folder {self.path}: it has format {found}, from a newer bibscan than this one "
                f"(format {FORMAT}); upgrade bibscan"
            )

    def is_ours(self) -> bool:
        return self._marker.is_file()

    @contextmanager
    def locked(self, *, shared: bool = False) -> Iterator[int]:
        """Holds the folder, and gives the time (ns) by the clock that stamps its files.

        Workers of one scheduler share it. The kernel frees the lock of a process that dies, and
        unlike flock(), lockf() leaves no copy with the children.
        """
        self.check_format()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock = (self.path / "lock").open("a+b")
        except OSError as error:
            raise UsageError(f"work folder {self.path}: {error.strerror}") from error
        with lock:
            try:
                fcntl.lockf(lock, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
            except OSError as error:
                if error.errno not in (errno.EACCES, errno.EAGAIN):
                    raise
                raise BusyError(f"work folder {self.path}: another run holds it") from error
            marker = msgspec.json.encode({"format": FORMAT})
            if not self.is_ours() or self._marker.read_bytes() != marker:
                write_atomically(self._marker, marker)
            os.utime(lock.fileno())
            yield os.fstat(lock.fileno()).st_mtime_ns

    @property
    def _marker(self) -> Path:
        return self.path / "bibscan-work.json"


def _read_receipt(file: Checkpoint) -> Receipt | None:
    try:
        return file.read(Receipt)[0] if file.exists() else None
    except DamagedCheckpointError:
        return None
