"""Entries and their parts, with people's corrections laid over the machine's reading."""

from sqlalchemy import ForeignKey, ForeignKeyConstraint, Index
from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, EntryId, Key, VolumeName


class Entry(Base):
    __tablename__ = "entries"
    __table_args__ = (Index(None, "volume", "number"),)

    id: Mapped[Key] = mapped_column(primary_key=True)
    volume: Mapped[VolumeName]
    position: Mapped[int]  # in the machine's reading; the parts of a split entry share one
    sort_key: Mapped[Key] = mapped_column(index=True)  # printed order, across volumes
    number: Mapped[Key]
    type: Mapped[str | None]
    year: Mapped[int | None] = mapped_column(index=True)
    page_count: Mapped[int | None]
    confidence: Mapped[float | None]
    doubt: Mapped[float | None] = mapped_column(index=True)  # null unless it needs checking
    flags: Mapped[str]  # separated by spaces
    status: Mapped[str]  # machine, corrected, confirmed
    correction_id: Mapped[int | None] = mapped_column(ForeignKey("corrections.id"), index=True)
    version: Mapped[str]  # changes whenever the entry does
    creators: Mapped[str]  # the authors, or else the editors: "Kılıç, Filiz; Ay, M."
    title: Mapped[str]
    source: Mapped[str]  # its journal or book, or else its places, for lists
    year_printed: Mapped[str]
    pages_printed: Mapped[str]
    text: Mapped[str]
    record: Mapped[str]  # JSON: the whole entry, with its styles and the box of each line


class Field(Base):
    __tablename__ = "fields"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    label: Mapped[str]
    start_offset: Mapped[int]  # in code points from 0, the end exclusive
    end_offset: Mapped[int]
    text: Mapped[str]
    probability: Mapped[float | None]


class Region(Base):
    """Where an entry stands on the prepared page: one box for each column that it touches."""

    __tablename__ = "regions"
    __table_args__ = (
        ForeignKeyConstraint(["volume", "page"], ["pages.volume", "pages.position"], ondelete="CASCADE"),
        Index(None, "volume", "page"),
    )

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    volume: Mapped[Key]
    page: Mapped[int]
    x: Mapped[int]
    y: Mapped[int]
    width: Mapped[int]
    height: Mapped[int]


class Review(Base):
    """Its reviewers are in `entry_persons`, and its journal is in `appearances`."""

    __tablename__ = "reviews"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]  # review, report
    reviewers: Mapped[str]
    text: Mapped[str]


class Link(Base):
    """A pointer from an entry or a cross-reference to an entry, which may not be loaded yet."""

    __tablename__ = "links"
    __table_args__ = (
        ForeignKeyConstraint(
            ["volume", "passage"], ["passages.volume", "passages.position"], ondelete="CASCADE"
        ),
        Index(None, "volume", "passage"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)  # not kept from load to load
    volume: Mapped[VolumeName]
    entry_id: Mapped[Key | None] = mapped_column(ForeignKey("entries.id", ondelete="CASCADE"), index=True)
    passage: Mapped[int | None]
    kind: Mapped[str]  # contained_in, repeats, see_also, reviewed_in
    appearance: Mapped[int | None]  # the position of the entry's appearance in the target
    printed: Mapped[str]
    target_volume: Mapped[Key] = mapped_column(index=True)
    target_number: Mapped[Key]
    target_id: Mapped[Key | None] = mapped_column(ForeignKey("entries.id", ondelete="SET NULL"), index=True)
