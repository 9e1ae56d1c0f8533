"""What all tables share."""

from datetime import datetime
from typing import Annotated

from sqlalchemy import DateTime, Double, ForeignKey, MetaData, Text
from sqlalchemy.orm import DeclarativeBase, mapped_column

# Compared byte by byte, so that both databases sort it alike, whatever the server's locale.
Key = Annotated[str, "key"]

VolumeName = Annotated[str, mapped_column(ForeignKey("volumes.name", ondelete="CASCADE"))]
EntryId = Annotated[str, mapped_column(ForeignKey("entries.id", ondelete="CASCADE"))]

_KEY = Text().with_variant(Text(collation="C"), "postgresql")


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {
        str: Text(),
        Key: _KEY,
        VolumeName: _KEY,
        EntryId: _KEY,
        float: Double(),
        datetime: DateTime(timezone=True),
    }
