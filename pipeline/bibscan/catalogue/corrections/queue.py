"""What needs checking."""

from sqlalchemy import Engine, func, select

from bibscan.catalogue.entries import Listed, listed, storable
from bibscan_schema.models import Entry


def review_queue(
    engine: Engine, volume: str | None = None, offset: int = 0, limit: int = 20
) -> tuple[int, list[Listed]]:
    """How many entries wait, and a page of them: flagged ones first, then the least certain."""
    waiting = [Entry.doubt >= 0, *([Entry.volume.in_(storable([volume]))] if volume else [])]
    with engine.connect() as connection:
        total = connection.scalar(select(func.count()).where(*waiting)) or 0
        page = select(Entry.id).where(*waiting).order_by(Entry.doubt.desc(), Entry.sort_key)
        ids = connection.scalars(page.offset(min(max(offset, 0), total)).limit(min(limit, total))).all()
        return total, listed(connection, ids)
