"""What a volume was last loaded from."""

from bibscan.records.base import Record

# What goes into a stage's key besides its input, as digests under names that a user would recognise.
Recipe = dict[str, str]


class SourceReceipt(Record, frozen=True):
    name: str
    content: str  # the digest of its files
    preprocess: str | None = None  # keys of checkpoints
    ocr: str | None = None
    images: tuple[str, ...] = ()  # relative to the work folder
    error: str | None = None


class Receipt(Record, frozen=True):
    """It explains why a stage must run again, and keeps `clean` off the files that the database needs."""

    volume: str
    sources: tuple[SourceReceipt, ...]
    recipes: dict[str, Recipe]  # by stage
    entries: str  # keys of checkpoints
    evidence: str
    segment: str
    load: str  # the key in the database
