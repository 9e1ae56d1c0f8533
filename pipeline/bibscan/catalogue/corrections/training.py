"""What people have checked, as examples to learn from."""

from sqlalchemy import Engine

from bibscan.load.overlay.change import UNCHECKED, last_words, standing_corrections
from bibscan.records.entry import Entry


def corrected_entries(engine: Engine) -> list[Entry]:
    """As they were left. No load changes this list, or each run would give the next one work."""
    with engine.connect() as connection:
        results = last_words(standing_corrections(connection))
    return [entry for entries in results.values() for entry in entries if UNCHECKED not in entry.flags]
