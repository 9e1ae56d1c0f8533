"""The formats by name."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import msgspec
from sqlalchemy import Connection, Engine

from bibscan.catalogue.corrections import corrected_entries
from bibscan.catalogue.export import bibtex, csl, jsonl, mods, ris, spreadsheet
from bibscan.catalogue.export.reading import Selection, WorkReader, selected_ids
from bibscan.catalogue.export.work import Work
from bibscan.errors import UsageError

Writer = Callable[[Connection, Iterable[Sequence[str]]], Iterator[str]]  # takes batches of ids


class Format(NamedTuple):
    media_type: str
    suffix: str
    write: Writer


def _of_works(write: Callable[[Iterable[Work]], Iterator[str]]) -> Writer:
    return lambda connection, batches: write(chain.from_iterable(map(WorkReader(connection).read, batches)))


FORMATS = {
    "jsonl": Format("application/x-ndjson", ".jsonl", jsonl.write),
    "csv": Format("text/csv", ".csv", _of_works(spreadsheet.write)),
    "bibtex": Format("application/x-bibtex", ".bib", _of_works(bibtex.write)),
    "ris": Format("application/x-research-info-systems", ".ris", _of_works(ris.write)),
    "csl-json": Format("application/vnd.citationstyles.csl+json", ".json", _of_works(csl.write)),
    "mods": Format("application/mods+xml", ".xml", _of_works(mods.write)),
}


def export(engine: Engine, format: str, selection: Selection = None) -> Iterator[str]:
    """Everything, a search's entries, or those with the given ids, all from one snapshot.

    A wrong format, query or id is raised by this call, not once the output has begun.
    """
    if format not in FORMATS:
        raise UsageError(f"format {format}: expected one of {', '.join(FORMATS)}")

    def pieces() -> Iterator[str]:
        with engine.connect() as connection:
            batches = selected_ids(connection, selection)
            yield ""
            yield from FORMATS[format].write(connection, batches)

    stream = pieces()
    next(stream)
    return stream


def export_training(engine: Engine) -> Iterator[str]:
    """The entries that people have mended or confirmed, as JSON Lines for `bibscan train`."""
    return (jsonl.line(msgspec.json.encode(entry)) for entry in corrected_entries(engine))
