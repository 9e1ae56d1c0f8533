"""The search index. On SQLite its words are in the FTS5 table `search_words`, under the same row id."""

from sqlalchemy import Index, Text
from sqlalchemy.dialects.postgresql import TSVECTOR
from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, EntryId, Key


class SearchEntry(Base):
    """What a search filters and sorts by, in narrow rows."""

    __tablename__ = "search_entries"
    __table_args__ = (Index(None, "words", postgresql_using="gin").ddl_if(dialect="postgresql"),)

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)  # not kept from load to load
    entry_id: Mapped[EntryId] = mapped_column(index=True)
    volume: Mapped[Key] = mapped_column(index=True)
    type: Mapped[Key | None]
    year: Mapped[int | None] = mapped_column(index=True)
    sort_key: Mapped[Key] = mapped_column(index=True)
    creator_key: Mapped[Key | None]
    title_key: Mapped[Key | None]
    words: Mapped[str | None] = mapped_column(Text().with_variant(TSVECTOR(), "postgresql"))


class NameWord(Base):
    """The words of persons' names, indexed for near matches."""

    __tablename__ = "name_words"

    word: Mapped[Key] = mapped_column(primary_key=True)
    backwards: Mapped[Key] = mapped_column(index=True)
    outline: Mapped[Key] = mapped_column(index=True)  # the same for words that OCR confuses
    persons: Mapped[int]
