"""The ocr stage's entry point."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

import numpy as np
from PIL import Image

from bibscan.errors import PageError
from bibscan.ocr.formats.reading import read_existing
from bibscan.ocr.recognition import recognise
from bibscan.ocr.settings import OcrSettings
from bibscan.ocr.tesseract.engine import Engine, EngineError
from bibscan.ocr.tesseract.installation import Installation
from bibscan.records.page import Layout, Page
from bibscan.records.source import Source

__all__ = ["VERSION", "OcrSettings", "PageReader", "check_engine", "engine_version"]

VERSION = 1


def check_engine(settings: OcrSettings) -> None:
    """Raises a UsageError that names what to install."""
    Installation.find(settings)


def engine_version(settings: OcrSettings) -> str:
    """Changes when the engine or one of its models does."""
    return Installation.find(settings).version()


class PageReader:
    """Reads any number of sources with one Tesseract, which it starts for the first that needs it."""

    def __init__(self, settings: OcrSettings) -> None:
        self._settings = settings
        self._engine: Engine | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._engine:
            self._engine.close()

    def read(self, source: Source, prepared: Sequence[tuple[Layout, Path]]) -> list[Page]:
        existing = read_existing(source, [layout for layout, _ in prepared], self._settings.text_layer)
        if existing is not None:
            return existing
        try:
            return [self._recognise(layout, path) for layout, path in prepared]
        except (EngineError, OSError) as error:
            raise PageError(f"{source.name}: {error}") from error

    def _recognise(self, layout: Layout, path: Path) -> Page:
        if not layout.blocks:
            return Page(layout)
        with Image.open(path) as image:
            grey = np.asarray(image.convert("L"))
        self._engine = self._engine or Engine(self._settings)
        self._engine.start_page()
        return recognise(grey, layout, self._engine, self._settings.other_scripts)
