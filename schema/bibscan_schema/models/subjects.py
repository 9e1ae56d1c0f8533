"""The subject tree, put together from the headings of all volumes."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, EntryId, Key, VolumeName


class Subject(Base):
    __tablename__ = "subjects"

    code: Mapped[Key] = mapped_column(primary_key=True)  # the title itself where headings have no codes
    title: Mapped[str]
    parent: Mapped[Key | None] = mapped_column(
        ForeignKey("subjects.code", deferrable=True, initially="DEFERRED"), index=True
    )
    sort_key: Mapped[Key]
    entry_count: Mapped[int]  # with those under its subheadings


class SubjectTitle(Base):
    """From the profile's list of subjects."""

    __tablename__ = "subject_titles"

    code: Mapped[Key] = mapped_column(ForeignKey("subjects.code", ondelete="CASCADE"), primary_key=True)
    language: Mapped[Key] = mapped_column(primary_key=True)
    title: Mapped[str]


class Heading(Base):
    """A subject as one volume has it."""

    __tablename__ = "headings"

    volume: Mapped[VolumeName] = mapped_column(primary_key=True)
    code: Mapped[Key] = mapped_column(
        ForeignKey("subjects.code", deferrable=True, initially="DEFERRED"), primary_key=True, index=True
    )
    position: Mapped[int]
    title: Mapped[str]
    parent: Mapped[Key | None]
    entry_count: Mapped[int]


class EntrySubject(Base):
    """An entry has a row for its own heading, and one for each above it."""

    __tablename__ = "entry_subjects"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    subject: Mapped[Key] = mapped_column(ForeignKey("subjects.code"), primary_key=True, index=True)
    distance: Mapped[int]  # 0 for its own heading, 1 for that one's parent
