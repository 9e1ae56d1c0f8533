"""Volumes, their pages, and the text on them that is no entry."""

from sqlalchemy import ForeignKey, ForeignKeyConstraint
from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, Key, VolumeName


class Volume(Base):
    __tablename__ = "volumes"

    name: Mapped[Key] = mapped_column(primary_key=True)
    sort_key: Mapped[Key]  # 9 before 10
    entry_count: Mapped[int]
    load_key: Mapped[str]  # a digest of what it was loaded from
    conventions: Mapped[str]  # JSON: as much of the profile as correcting an entry needs


class Page(Base):
    __tablename__ = "pages"

    volume: Mapped[VolumeName] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)  # from 0, like every position
    name: Mapped[str]
    source: Mapped[str]  # the scan or OCR file
    printed_number: Mapped[str]
    image: Mapped[str | None]  # the prepared image, relative to the work folder
    width: Mapped[int]
    height: Mapped[int]
    to_scan: Mapped[str]  # JSON: the affine map from the prepared image to the scan
    confidence: Mapped[float | None]
    error: Mapped[str | None]


class Gap(Base):
    """Entry numbers that the machine did not find."""

    __tablename__ = "gaps"

    volume: Mapped[VolumeName] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    first_number: Mapped[int]
    last_number: Mapped[int]


class Passage(Base):
    __tablename__ = "passages"

    volume: Mapped[VolumeName] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]  # running_head, cross_reference, body, note, skipped, unplaced
    label: Mapped[str]  # the mark of a note
    text: Mapped[str]
    page: Mapped[int | None]
    subject: Mapped[Key | None] = mapped_column(ForeignKey("subjects.code"), index=True)


class Citation(Base):
    """A place in an article that cites a work."""

    __tablename__ = "citations"
    __table_args__ = (
        ForeignKeyConstraint(
            ["volume", "passage"], ["passages.volume", "passages.position"], ondelete="CASCADE"
        ),
    )

    volume: Mapped[Key] = mapped_column(primary_key=True)
    passage: Mapped[int] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    start_offset: Mapped[int]
    end_offset: Mapped[int]
    printed: Mapped[str]
    sentence: Mapped[str]
    candidates: Mapped[str]  # JSON: the ids of entries that fit equally well
    machine_entry_id: Mapped[Key | None]  # before corrections, which may merge that entry into another
    entry_id: Mapped[Key | None] = mapped_column(ForeignKey("entries.id", ondelete="SET NULL"), index=True)
