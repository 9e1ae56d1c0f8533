"""The database in other programs' formats, as a stream of text."""

from bibscan.catalogue.export.formats import FORMATS, export, export_training
from bibscan.catalogue.export.reading import works

__all__ = ["FORMATS", "export", "export_training", "works"]
