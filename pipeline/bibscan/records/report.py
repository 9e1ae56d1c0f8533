"""What a run did, as it is kept in the work folder and in the database."""

from datetime import datetime

import msgspec

STAGES = ("preprocess", "ocr", "entries", "evidence", "segment", "load")


class _Part(msgspec.Struct, frozen=True):
    """Unlike other records it is written with its defaults, so that scripts find every key."""


class Failure(_Part, frozen=True):
    stage: str
    volume: str | None  # None where the whole corpus is concerned
    source: str | None  # None where the whole volume is concerned
    message: str  # names the file and the cause


class Timing(_Part, frozen=True):
    stage: str
    done: int = 0  # scans for the page stages, volumes for the later ones
    seconds: float = 0.0  # summed over the workers


class PageConfidence(_Part, frozen=True):
    page: str
    reading: float | None  # the mean over its words
    segmentation: float | None  # the mean over its entries


class VolumeReport(_Part, frozen=True):
    name: str
    pages: int = 0
    failed_pages: int = 0
    entries: int = 0
    flagged: int = 0
    unplaced: int = 0  # passages that fit nowhere
    gaps: tuple[tuple[int, int], ...] = ()
    unresolved_links: tuple[str, ...] = ()
    confidence: tuple[PageConfidence, ...] = ()


class RunReport(_Part, frozen=True):
    id: str
    started: datetime
    finished: datetime
    exit_status: int
    timings: tuple[Timing, ...] = ()  # one for each stage, in order
    failures: tuple[Failure, ...] = ()
    notices: tuple[str, ...] = ()  # such as a volume that was left for next time
    volumes: tuple[VolumeReport, ...] = ()  # as the database holds them after the run
