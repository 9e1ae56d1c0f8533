"""Plain tables for the terminal."""

from collections.abc import Iterable, Sequence

from bibscan.records.report import VolumeReport

VOLUME_COLUMNS = ("volume", "pages", "failed", "entries", "flagged", "unplaced", "gaps in the numbering")


def table(header: Sequence[str], rows: Iterable[Sequence[str | int]]) -> str:
    """Numbers stand flush right, text flush left."""
    rows = list(rows)
    numeric = [any(isinstance(row[column], int) for row in rows) for column in range(len(header))]
    cells = [header, *([f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, numeric, strict=True)
        ).rstrip()
        for row in cells
    )


def volume_row(volume: VolumeReport) -> list[str | int]:
    gaps = [str(first) if first == last else f"{first}-{last}" for first, last in volume.gaps]
    counts = (volume.pages, volume.failed_pages, volume.entries, volume.flagged, volume.unplaced)
    return [volume.name, *counts, some(gaps) or "none"]


def some(items: Sequence[str], most: int = 4) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
