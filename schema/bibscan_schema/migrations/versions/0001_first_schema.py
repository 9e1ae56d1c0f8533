"""The first schema."""

from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import TSVECTOR

revision = "0001"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
# SQLite then keeps short rows in the index of their key, and has one tree less to write.
NARROW: dict[str, Any] = {"sqlite_with_rowid": False}


def upgrade() -> None:
    _create_tables()
    _create_word_index()
    for view in Path(__file__).with_name("0001_views.sql").read_text("utf-8").split(";")[:-1]:
        op.execute(view)


def _create_word_index() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.create_index("ix_search_entries_words", "search_entries", ["words"], postgresql_using="gin")
        return
    # The words arrive folded and separated by spaces, so the plainest tokenizer leaves them as they are.
    op.execute(
        "CREATE VIRTUAL TABLE search_words USING fts5(names, title, source, text, tags, tokenize = ascii)"
    )
    op.execute(
        "CREATE TRIGGER search_words_follow AFTER DELETE ON search_entries "
        "BEGIN DELETE FROM search_words WHERE rowid = old.id; END"
    )


def _required(name: str, kind: sa.types.TypeEngine[Any], **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, **options)


def _create_tables() -> None:
    op.create_table(
        "containers",
        _required("id", KEY),
        _required("kind", sa.Text()),
        _required("name", sa.Text()),
        _required("title", sa.Text()),
        _required("mentions", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_containers"),
        **NARROW,
    )
    op.create_table(
        "corrections",
        _required("id", sa.Integer()),
        _required("volume", KEY),
        _required("entry_id", KEY),
        _required("action", sa.Text()),
        _required("state", sa.Text()),
        _required("made_at", sa.DateTime(timezone=True)),
        _required("made_by", sa.Text()),
        sa.Column("undone_at", sa.DateTime(timezone=True)),
        sa.Column("undone_by", sa.Text()),
        _required("change", sa.Text()),
        sa.PrimaryKeyConstraint("id", name="pk_corrections"),
    )
    op.create_index("ix_corrections_volume", "corrections", ["volume"])
    op.create_table(
        "name_words",
        _required("word", KEY),
        _required("backwards", KEY),
        _required("outline", KEY),
        _required("persons", sa.Integer()),
        sa.PrimaryKeyConstraint("word", name="pk_name_words"),
        **NARROW,
    )
    op.create_index("ix_name_words_backwards", "name_words", ["backwards"])
    op.create_index("ix_name_words_outline", "name_words", ["outline"])
    op.create_table(
        "persons",
        _required("id", KEY),
        _required("name", sa.Text()),
        _required("family", sa.Text()),
        _required("given", sa.Text()),
        _required("mentions", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_persons"),
        **NARROW,
    )
    op.create_index("ix_persons_family", "persons", ["family"])
    op.create_index("ix_persons_name", "persons", ["name"])
    op.create_table(
        "places",
        _required("id", KEY),
        _required("name", sa.Text()),
        _required("mentions", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_places"),
        **NARROW,
    )
    op.create_table(
        "runs",
        _required("id", KEY),
        _required("started", sa.DateTime(timezone=True)),
        _required("finished", sa.DateTime(timezone=True)),
        _required("exit_status", sa.Integer()),
        _required("report", sa.Text()),
        sa.PrimaryKeyConstraint("id", name="pk_runs"),
    )
    op.create_index("ix_runs_started", "runs", ["started"])
    op.create_table(
        "spellings",
        _required("register", KEY),
        _required("id", KEY),
        _required("spelling", KEY),
        _required("mentions", sa.Integer()),
        sa.PrimaryKeyConstraint("register", "id", "spelling", name="pk_spellings"),
        **NARROW,
    )
    op.create_table(
        "subjects",
        _required("code", KEY),
        _required("title", sa.Text()),
        sa.Column("parent", KEY),
        _required("sort_key", KEY),
        _required("entry_count", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["parent"], ["subjects.code"], name="fk_subjects_parent", initially="DEFERRED", deferrable=True
        ),
        sa.PrimaryKeyConstraint("code", name="pk_subjects"),
    )
    op.create_index("ix_subjects_parent", "subjects", ["parent"])
    op.create_table(
        "volumes",
        _required("name", KEY),
        _required("sort_key", KEY),
        _required("entry_count", sa.Integer()),
        _required("load_key", sa.Text()),
        _required("conventions", sa.Text()),
        sa.PrimaryKeyConstraint("name", name="pk_volumes"),
    )
    op.create_table(
        "entries",
        _required("id", KEY),
        _required("volume", KEY),
        _required("position", sa.Integer()),
        _required("sort_key", KEY),
        _required("number", KEY),
        sa.Column("type", sa.Text()),
        sa.Column("year", sa.Integer()),
        sa.Column("page_count", sa.Integer()),
        sa.Column("confidence", sa.Double()),
        sa.Column("doubt", sa.Double()),
        _required("flags", sa.Text()),
        _required("status", sa.Text()),
        sa.Column("correction_id", sa.Integer()),
        _required("version", sa.Text()),
        _required("creators", sa.Text()),
        _required("title", sa.Text()),
        _required("source", sa.Text()),
        _required("year_printed", sa.Text()),
        _required("pages_printed", sa.Text()),
        _required("text", sa.Text()),
        _required("record", sa.Text()),
        sa.ForeignKeyConstraint(["correction_id"], ["corrections.id"], name="fk_entries_correction_id"),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_entries_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name="pk_entries"),
    )
    op.create_index("ix_entries_correction_id", "entries", ["correction_id"])
    op.create_index("ix_entries_doubt", "entries", ["doubt"])
    op.create_index("ix_entries_sort_key", "entries", ["sort_key"])
    op.create_index("ix_entries_volume_number", "entries", ["volume", "number"])
    op.create_index("ix_entries_year", "entries", ["year"])
    op.create_table(
        "gaps",
        _required("volume", KEY),
        _required("position", sa.Integer()),
        _required("first_number", sa.Integer()),
        _required("last_number", sa.Integer()),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_gaps_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("volume", "position", name="pk_gaps"),
    )
    op.create_table(
        "headings",
        _required("volume", KEY),
        _required("code", KEY),
        _required("position", sa.Integer()),
        _required("title", sa.Text()),
        sa.Column("parent", KEY),
        _required("entry_count", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["code"], ["subjects.code"], name="fk_headings_code", initially="DEFERRED", deferrable=True
        ),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_headings_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("volume", "code", name="pk_headings"),
    )
    op.create_index("ix_headings_code", "headings", ["code"])
    op.create_table(
        "pages",
        _required("volume", KEY),
        _required("position", sa.Integer()),
        _required("name", sa.Text()),
        _required("source", sa.Text()),
        _required("printed_number", sa.Text()),
        sa.Column("image", sa.Text()),
        _required("width", sa.Integer()),
        _required("height", sa.Integer()),
        _required("to_scan", sa.Text()),
        sa.Column("confidence", sa.Double()),
        sa.Column("error", sa.Text()),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_pages_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("volume", "position", name="pk_pages"),
    )
    op.create_table(
        "passages",
        _required("volume", KEY),
        _required("position", sa.Integer()),
        _required("kind", sa.Text()),
        _required("label", sa.Text()),
        _required("text", sa.Text()),
        sa.Column("page", sa.Integer()),
        sa.Column("subject", KEY),
        sa.ForeignKeyConstraint(["subject"], ["subjects.code"], name="fk_passages_subject"),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_passages_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("volume", "position", name="pk_passages"),
    )
    op.create_index("ix_passages_subject", "passages", ["subject"])
    op.create_table(
        "replaced_entries",
        _required("volume", KEY),
        _required("id", KEY),
        _required("position", sa.Integer()),
        _required("successor_id", KEY),
        _required("record", sa.Text()),
        sa.ForeignKeyConstraint(
            ["volume"], ["volumes.name"], name="fk_replaced_entries_volume", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("volume", "id", name="pk_replaced_entries"),
    )
    op.create_table(
        "subject_titles",
        _required("code", KEY),
        _required("language", KEY),
        _required("title", sa.Text()),
        sa.ForeignKeyConstraint(
            ["code"], ["subjects.code"], name="fk_subject_titles_code", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", "language", name="pk_subject_titles"),
    )
    op.create_table(
        "appearances",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        sa.Column("container_id", KEY),
        _required("kind", sa.Text()),
        _required("name", sa.Text()),
        _required("title", sa.Text()),
        sa.Column("review", sa.Integer()),
        _required("volume", sa.Text()),
        _required("issue", sa.Text()),
        sa.Column("year", sa.Integer()),
        _required("year_printed", sa.Text()),
        sa.Column("first_page", sa.Integer()),
        sa.Column("last_page", sa.Integer()),
        _required("pages_printed", sa.Text()),
        sa.ForeignKeyConstraint(["container_id"], ["containers.id"], name="fk_appearances_container_id"),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_appearances_entry_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_appearances"),
        **NARROW,
    )
    op.create_index("ix_appearances_container_id", "appearances", ["container_id"])
    op.create_table(
        "citations",
        _required("volume", KEY),
        _required("passage", sa.Integer()),
        _required("position", sa.Integer()),
        _required("start_offset", sa.Integer()),
        _required("end_offset", sa.Integer()),
        _required("printed", sa.Text()),
        _required("sentence", sa.Text()),
        _required("candidates", sa.Text()),
        sa.Column("machine_entry_id", KEY),
        sa.Column("entry_id", KEY),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_citations_entry_id", ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["volume", "passage"],
            ["passages.volume", "passages.position"],
            name="fk_citations_volume_passage",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("volume", "passage", "position", name="pk_citations"),
    )
    op.create_index("ix_citations_entry_id", "citations", ["entry_id"])
    op.create_table(
        "entry_persons",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        _required("person_id", KEY),
        _required("family", sa.Text()),
        _required("given", sa.Text()),
        _required("role", sa.Text()),
        sa.Column("review", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_entry_persons_entry_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["person_id"], ["persons.id"], name="fk_entry_persons_person_id"),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_entry_persons"),
        **NARROW,
    )
    op.create_index("ix_entry_persons_person_id", "entry_persons", ["person_id"])
    op.create_table(
        "entry_places",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        _required("place_id", KEY),
        _required("name", sa.Text()),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_entry_places_entry_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["place_id"], ["places.id"], name="fk_entry_places_place_id"),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_entry_places"),
        **NARROW,
    )
    op.create_index("ix_entry_places_place_id", "entry_places", ["place_id"])
    op.create_table(
        "entry_subjects",
        _required("entry_id", KEY),
        _required("subject", KEY),
        _required("distance", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_entry_subjects_entry_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["subject"], ["subjects.code"], name="fk_entry_subjects_subject"),
        sa.PrimaryKeyConstraint("entry_id", "subject", name="pk_entry_subjects"),
        **NARROW,
    )
    op.create_index("ix_entry_subjects_subject", "entry_subjects", ["subject"])
    op.create_table(
        "fields",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        _required("label", sa.Text()),
        _required("start_offset", sa.Integer()),
        _required("end_offset", sa.Integer()),
        _required("text", sa.Text()),
        sa.Column("probability", sa.Double()),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_fields_entry_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_fields"),
        **NARROW,
    )
    op.create_table(
        "links",
        _required("id", sa.Integer()),
        _required("volume", KEY),
        sa.Column("entry_id", KEY),
        sa.Column("passage", sa.Integer()),
        _required("kind", sa.Text()),
        sa.Column("appearance", sa.Integer()),
        _required("printed", sa.Text()),
        _required("target_volume", KEY),
        _required("target_number", KEY),
        sa.Column("target_id", KEY),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_links_entry_id", ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["target_id"], ["entries.id"], name="fk_links_target_id", ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["volume", "passage"],
            ["passages.volume", "passages.position"],
            name="fk_links_volume_passage",
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["volume"], ["volumes.name"], name="fk_links_volume", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name="pk_links"),
    )
    op.create_index("ix_links_entry_id", "links", ["entry_id"])
    op.create_index("ix_links_target_id", "links", ["target_id"])
    op.create_index("ix_links_target_volume", "links", ["target_volume"])
    op.create_index("ix_links_volume_passage", "links", ["volume", "passage"])
    op.create_table(
        "regions",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        _required("volume", KEY),
        _required("page", sa.Integer()),
        _required("x", sa.Integer()),
        _required("y", sa.Integer()),
        _required("width", sa.Integer()),
        _required("height", sa.Integer()),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_regions_entry_id", ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["volume", "page"],
            ["pages.volume", "pages.position"],
            name="fk_regions_volume_page",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_regions"),
        **NARROW,
    )
    op.create_index("ix_regions_volume_page", "regions", ["volume", "page"])
    op.create_table(
        "reviews",
        _required("entry_id", KEY),
        _required("position", sa.Integer()),
        _required("kind", sa.Text()),
        _required("reviewers", sa.Text()),
        _required("text", sa.Text()),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_reviews_entry_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("entry_id", "position", name="pk_reviews"),
    )
    op.create_table(
        "search_entries",
        _required("id", sa.Integer(), autoincrement=False),
        _required("entry_id", KEY),
        _required("volume", KEY),
        sa.Column("type", KEY),
        sa.Column("year", sa.Integer()),
        _required("sort_key", KEY),
        sa.Column("creator_key", KEY),
        sa.Column("title_key", KEY),
        sa.Column("words", sa.Text().with_variant(TSVECTOR(), "postgresql")),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name="fk_search_entries_entry_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_search_entries"),
    )
    op.create_index("ix_search_entries_entry_id", "search_entries", ["entry_id"])
    op.create_index("ix_search_entries_sort_key", "search_entries", ["sort_key"])
    op.create_index("ix_search_entries_volume", "search_entries", ["volume"])
    op.create_index("ix_search_entries_year", "search_entries", ["year"])
