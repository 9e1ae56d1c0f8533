"""What users stored with any release opens in this one, and what a newer one stored is refused."""

import json
import tarfile
from pathlib import Path

import pytest
from sqlalchemy import text

from bibscan.catalogue.corrections import history
from bibscan.load.connection import open_database, writing
from bibscan.tasks.results import loaded_volume
from bibscan.tasks.work.checkpoint import FORMAT
from bibscan_schema.migrations import VERSION_TABLE
from support.projects import Sandbox

HERE = Path(__file__).parent


@pytest.fixture(params=range(1, FORMAT + 1))
def old(request, tmp_path):
    with tarfile.open(HERE / f"format-{request.param}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    return Sandbox(tmp_path / "project")


def stored_entries(project):
    return list(map(json.loads, (project.folder / "entries.jsonl").read_text().splitlines()))


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_database_opens_whole_and_its_correction_outlasts_the_next_run(old, database, postgres, bibscan):
    if database == "postgresql":
        old.db = postgres.new_database()
        postgres.restore(old.db, old.folder / "postgresql.sql")
    for then, now in zip(stored_entries(old), old.entries().values(), strict=True):
        assert then.items() <= now.items()
    assert old.run(redo_from="entries").failures == ()
    assert "Mühlen und Messen" in bibscan("search", "messen", "--db", old.db).stdout
    with open_database(old.db) as engine:
        assert [(made.made_by, made.state) for made in history(engine, "1.3")] == [("AB", "applied")]


def test_a_work_folder_opens(old):
    volume, pages = loaded_volume(old.work, "1")
    assert "Mühlen und Märkte" in volume.entries[2].text
    assert all(page.page.lines and (old.work / page.image).is_file() for page in pages)


def test_trained_models_open(old, bibscan):
    book = stored_entries(old)[0]
    models = list(old.folder.glob("*.model"))
    assert models
    for model in models:
        options = ("--profile", old.folder / "profile", "--method", model.stem, "--model", model)
        assert (
            json.loads(bibscan("segment", *options, stdin=json.dumps(book)).stdout)["spans"] == book["spans"]
        )


def test_a_newer_work_folder_is_refused(project, bibscan):
    (project.work / "bibscan-work.json").write_text(json.dumps({"format": FORMAT + 1}))
    for command in ("run", "status", "clean"):
        refused = bibscan(command, "--config", project.folder)
        assert (refused.exit_code, "from a newer bibscan" in refused.stderr) == (2, True)


def test_a_newer_database_is_refused(project, bibscan):
    with open_database(project.db) as engine, writing(engine) as connection:
        connection.execute(text(f"UPDATE {VERSION_TABLE} SET version_num = '9999'"))
    for command in ("run", "export", "serve"):
        refused = bibscan(command, "--config", project.folder)
        assert (refused.exit_code, "from a newer bibscan" in refused.stderr) == (2, True)
