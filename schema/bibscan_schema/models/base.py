"""What all tables share."""

from datetime import datetime
from typing import Annotated

from sqlalchemy import DateTime, Double, ForeignKey, MetaData, Text
from sqlalchemy.orm import DeclarativeBase, mapped_column

# Compared byte by byte, so that both databases sort it alike, whatever the server's locale.
_KEY = Text().with_variant(Text(collation="C"), "postgresql")

Key = Annotated[str, mapped_column(_KEY)]
VolumeName = Annotated[str, mapped_column(_KEY, ForeignKey("volumes.name", ondelete="CASCADE"))]
EntryId = Annotated[str, mapped_column(_KEY, ForeignKey("entries.id", ondelete="CASCADE"))]


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {str: Text(), float: Double(), datetime: DateTime(timezone=True)}
