"""The preprocess stage's entry point."""

from bibscan.preprocess.settings import PreprocessSettings
from bibscan.records.geometry import Box
from bibscan.records.page import Block, Layout
from bibscan.records.source import Source
from bibscan.sources.images import Grey, load_scan

__all__ = ["VERSION", "PreprocessSettings", "prepare"]

VERSION = 1


def prepare(source: Source, settings: PreprocessSettings) -> list[tuple[Layout, Grey]]:
    if source.image is None:
        return []
    scan = load_scan(source, settings.max_megapixels)
    height, width = scan.shape
    return [(Layout(width, height, 20.0, (Block(Box(0, 0, width, height)),)), scan)]
