"""What people and runs have done."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, Key, VolumeName


class Correction(Base):
    """It has no foreign key, as it outlasts its entry and its volume."""

    __tablename__ = "corrections"

    id: Mapped[int] = mapped_column(primary_key=True)
    volume: Mapped[Key] = mapped_column(index=True)
    entry_id: Mapped[Key]  # as it was when the correction was made
    action: Mapped[str]  # mend, confirm, split, merge
    state: Mapped[str]  # applied, orphaned, undone
    made_at: Mapped[datetime]
    made_by: Mapped[str]
    undone_at: Mapped[datetime | None]
    undone_by: Mapped[str | None]
    change: Mapped[str]  # JSON: the entries before and after


class ReplacedEntry(Base):
    """The machine's reading of an entry that a correction covers."""

    __tablename__ = "replaced_entries"

    volume: Mapped[VolumeName] = mapped_column(primary_key=True)
    id: Mapped[Key] = mapped_column(primary_key=True)
    position: Mapped[int]
    successor_id: Mapped[Key]  # the entry that stands in its place
    record: Mapped[str]  # JSON


class Run(Base):
    __tablename__ = "runs"

    id: Mapped[Key] = mapped_column(primary_key=True)
    started: Mapped[datetime] = mapped_column(index=True)
    finished: Mapped[datetime]
    exit_status: Mapped[int]
    report: Mapped[str]  # JSON
