"""Packs what a user of today's format would have stored. Run it once for each new format:

    PYTHONPATH=tests .venv/bin/python -m upgrades.make_fixture tests/upgrades/format-N.tar.gz

The archives that exist are never made again: every later release must open them as they are.
"""

import json
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from bibscan.catalogue import corrections
from bibscan.catalogue.entries import stored_entry
from bibscan.load.connection import open_database
from support.postgres import Postgres
from support.projects import new_project

MODELS = ("crf", "skipchain", "hmm", "mln")


def fill(project):
    project.run()
    with open_database(project.db) as engine:
        stored = stored_entry(engine, "1.3")
        text = stored.entry.text.replace("Märkte", "Messen")
        corrections.mend(engine, "1.3", stored.version, text, by="AB")
    project.run()


def anonymous(member):
    """Logs and the cache of digests hold the paths of the machine that made them, and nothing needs them."""
    if member.name.endswith((".log", "/digests")):
        return None
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


def main(archive):
    with tempfile.TemporaryDirectory() as scratch, Postgres() as postgres:
        project = new_project(Path(scratch, "project"))
        sqlite, project.db = project.db, postgres.new_database()
        fill(project)
        (project.folder / "postgresql.sql").write_text(postgres.dump(project.db))
        project.db = sqlite
        fill(project)
        exported = "".join(
            json.dumps(entry, ensure_ascii=False) + "\n" for entry in project.entries().values()
        )
        (project.folder / "entries.jsonl").write_text(exported)
        for method in MODELS:
            train = ["train", "entries.jsonl", "--method", method, "--out", f"{method}.model"]
            subprocess.run([sys.executable, "-m", "bibscan", *train], cwd=project.folder, check=True)
        with tarfile.open(archive, "x:gz") as file:
            file.add(project.folder, "project", filter=anonymous)


if __name__ == "__main__":
    main(sys.argv[1])
