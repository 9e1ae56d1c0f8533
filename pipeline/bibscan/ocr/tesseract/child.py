"""The process in which Tesseract runs, so that its crash or hang costs one page and no more.

Called with the parent's process id, the folder of models, and the `engine` setting.
"""

import os
import signal
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path
from typing import Protocol

import msgspec

from bibscan.ocr.tesseract.messages import LENGTH_BYTES, Picture, Reply, Request, framed

RAW_LINE = 13  # the page segmentation mode that does no layout analysis
LSTM_ONLY = 1
VARIABLES = {"tessedit_do_invert": "0", "user_defined_dpi": "300"}


class Backend(Protocol):
    def read(self, model: str, pictures: list[Picture]) -> list[str]: ...


class Resident:
    """Loads each model once."""

    def __init__(self, tessdata: str) -> None:
        import tesserocr

        self._open = partial(
            tesserocr.PyTessBaseAPI, path=tessdata, psm=RAW_LINE, oem=LSTM_ONLY, variables=VARIABLES
        )
        self._loaded: dict[str, tesserocr.PyTessBaseAPI] = {}

    def read(self, model: str, pictures: list[Picture]) -> list[str]:
        if model not in self._loaded:
            self._loaded[model] = self._open(lang=model)
        api = self._loaded[model]
        tables = []
        for picture in pictures:
            api.SetImageBytes(picture.pixels, picture.width, picture.height, 1, picture.width)
            if not api.Recognize():
                raise RuntimeError("recognition failed")
            tables.append(api.GetTSVText(0))
        return tables


class Command:
    """Starts `tesseract` for each request, with the pictures as the pages of one TIFF."""

    def __init__(self, tessdata: str) -> None:
        os.environ["TESSDATA_PREFIX"] = tessdata
        variables = {**VARIABLES, "tessedit_create_tsv": "1"}
        self._options = f"--psm {RAW_LINE} --oem {LSTM_ONLY}" + "".join(
            f" -c {name}={value}" for name, value in variables.items()
        )

    def read(self, model: str, pictures: list[Picture]) -> list[str]:
        import pytesseract
        from PIL import Image

        first, *rest = (Image.frombytes("L", (each.width, each.height), each.pixels) for each in pictures)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "lines.tif"
            first.save(path, save_all=True, append_images=rest)
            table = pytesseract.image_to_data(str(path), model, self._options)
        tables = [""] * len(pictures)
        for row in table.rstrip("\n").split("\n")[1:]:
            tables[int(row.split("\t")[1]) - 1] += row + "\n"
        return tables


def _backend(tessdata: str, engine: str) -> Backend:
    if engine != "command":
        try:
            return Resident(tessdata)
        except ImportError:
            if engine == "resident":
                raise
    return Command(tessdata)


def _die_with(parent: int) -> None:
    """Even a parent killed outright leaves nothing behind. The group includes a `tesseract` command."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os.killpg(os.getpid(), signal.SIGKILL)


def serve(parent: int, tessdata: str, engine: str) -> None:
    threading.Thread(target=_die_with, args=(parent,), daemon=True).start()
    # Whatever a library prints must not end up among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    backend = None
    while length := int.from_bytes(sys.stdin.buffer.read(LENGTH_BYTES)):
        request = msgspec.msgpack.decode(sys.stdin.buffer.read(length), type=Request)
        try:
            backend = backend or _backend(tessdata, engine)
            reply = Reply(backend.read(request.model, request.pictures))
        except (ImportError, OSError, RuntimeError) as error:
            reply = Reply(error=" ".join(str(error).split()))
        replies.write(framed(reply))
        replies.flush()


if __name__ == "__main__":
    serve(int(sys.argv[1]), *sys.argv[2:])
