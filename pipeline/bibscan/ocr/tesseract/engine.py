"""Reads pictures of lines through a child process, which is started when needed and again after a fault."""

import contextlib
import os
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from bibscan.errors import PageError
from bibscan.ocr.lines import Grey
from bibscan.ocr.settings import OcrSettings
from bibscan.ocr.tesseract.installation import Installation
from bibscan.ocr.tesseract.messages import LENGTH_BYTES, Reply, Request, framed
from bibscan.ocr.tesseract.pictures import picture_of

_WORD_LEVEL = "5"


class EngineError(PageError):
    """Tesseract crashed, hung or refused. The message does not name the page yet."""


class Reading(NamedTuple):
    """A word. Tesseract's boxes are too rough to be worth keeping."""

    text: str
    confidence: float


class Engine:
    def __init__(self, settings: OcrSettings) -> None:
        self._settings = settings
        self._installation = Installation.find(settings)
        self._child: _Child | None = None
        self.start_page()

    def start_page(self) -> None:
        """All reading from now on shares one timeout."""
        self._deadline = time.monotonic() + self._settings.timeout

    def read(
        self, strips: Sequence[Grey], model: str | None = None, stretch: float = 1
    ) -> list[list[Reading]]:
        """The words of each strip, by the main model unless another is named."""
        if not strips:
            return []
        name = self._installation.models[model or self._settings.language]
        request = Request(name, [picture_of(strip, stretch) for strip in strips])
        try:
            reply = self._running().ask(request, self._deadline)
        except BaseException as error:
            self.close()
            if isinstance(error, TimeoutError):
                raise EngineError(
                    f"OCR timed out after {self._settings.timeout:g} s; `timeout` in ocr.toml allows more"
                ) from None
            raise
        if reply.error is not None:
            raise EngineError(f"Tesseract failed: {reply.error}")
        return [_words(table) for table in reply.tables]

    def close(self) -> None:
        if self._child:
            self._child.stop()
            self._child = None

    def _running(self) -> "_Child":
        if self._child and self._child.process.poll() is not None:
            self.close()
        self._child = self._child or _Child(str(self._installation.tessdata), self._settings.engine)
        return self._child


class _Child:
    """Not `multiprocessing`, since the caller may be a daemonic worker, which it allows no children."""

    def __init__(self, tessdata: str, engine: str) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="bibscan-ocr-", ignore_cleanup_errors=True)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.child", str(os.getpid()), tessdata, engine],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OMP_THREAD_LIMIT": "1", "TMPDIR": self._folder.name},
            start_new_session=True,
        )

    def ask(self, request: Request, deadline: float) -> Reply:
        assert self.process.stdin and self.process.stdout
        try:
            _send(self.process.stdin.fileno(), framed(request), deadline)
            length = int.from_bytes(_receive(self.process.stdout.fileno(), LENGTH_BYTES, deadline))
            body = _receive(self.process.stdout.fileno(), length, deadline)
        except (BrokenPipeError, EOFError):
            status = self.process.wait()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            raise EngineError(f"Tesseract crashed ({cause})") from None
        return msgspec.msgpack.decode(body, type=Reply)

    def stop(self) -> None:
        with self._folder, self.process, contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)


def _await(pipe: int, event: int, deadline: float) -> None:
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, event)
        remaining = deadline - time.monotonic()
        if remaining <= 0 or not selector.select(remaining):
            raise TimeoutError


def _send(pipe: int, message: bytes, deadline: float) -> None:
    os.set_blocking(pipe, False)
    rest = memoryview(message)
    while rest:
        _await(pipe, selectors.EVENT_WRITE, deadline)
        rest = rest[os.write(pipe, rest) :]


def _receive(pipe: int, length: int, deadline: float) -> bytes:
    received = b""
    while len(received) < length:
        _await(pipe, selectors.EVENT_READ, deadline)
        if not (part := os.read(pipe, length - len(received))):
            raise EOFError
        received += part
    return received


def _words(table: str) -> list[Reading]:
    rows = (row.split("\t") for row in table.split("\n"))
    return [
        Reading(text, max(float(row[10]), 0) / 100)
        for row in rows
        if row[0] == _WORD_LEVEL and (text := row[11].strip())
    ]
