"""The tasks under Luigi's own programs."""

import os
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from urllib.request import urlopen

import pytest

from bibscan.tasks.steps import pages
from support.background import Background, wait_until
from support.postgres import PASSWORD, free_port
from support.projects import FIRST, write_scan

PROGRAMS = Path(sys.executable).parent
SETTINGS = Path(__file__).parents[2] / "deploy/luigi.cfg"


@pytest.fixture
def luigid(tmp_path):
    """With the shipped settings, except that it takes a worker for dead after seconds."""
    settings = tmp_path / "luigi.cfg"
    settings.write_text(re.sub(r"(worker_disconnect_delay =) \d+", r"\1 5", SETTINGS.read_text()))
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    command = [PROGRAMS / "luigid", "--address=127.0.0.1", f"--port={port}", "--state-path=state"]

    def answers():
        with suppress(OSError), urlopen(f"{url}/api/is_paused"):
            return True

    with subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | {"LUIGI_CONFIG_PATH": str(settings)}
    ) as server:
        try:
            wait_until(answers)
            yield url
        finally:
            server.kill()


def worker(project, luigid, before_page):
    def rig():
        read = pages.PageReader.read

        def announced(reader, source, prepared):
            before_page(source)
            return read(reader, source, prepared)

        pages.PageReader.read = announced

    arguments = ("--db", project.db, "--workers", 1, "--scheduler-url", luigid)
    return Background(project.folder, "run", *arguments, fault=rig)


def test_two_workers_share_the_pages_and_read_each_once(project, luigid, postgres, tmp_path):
    def note(source):
        with (tmp_path / "read").open("a") as file:
            file.write(f"{os.getsid(0)} {source.name}\n")
        # Neither goes on before the other has a page too.
        wait_until(lambda: len(set((tmp_path / "read").read_text().split()[::2])) == 2)

    write_scan(project.scans / "1/page_3.png", [entry.replace("1.", "7.", 1) for entry in FIRST[:1]])
    project.forget("ocr")
    project.db = postgres.new_database()
    with worker(project, luigid, note) as one, worker(project, luigid, note) as other:
        assert (one.wait(), other.wait()) == (0, 0)
    read = Counter((tmp_path / "read").read_text().split()[1::2])
    assert read == dict.fromkeys([path.name for path in project.scans.glob("*/*")], 1)
    assert len(project.entries()) == 13
    with urlopen(f"{luigid}/api/graph") as answer:
        known = answer.read().decode()
    assert "LoadVolume" in known
    assert PASSWORD not in known


def test_a_worker_finishes_the_share_of_one_that_is_killed(project, undisturbed, luigid, tmp_path):
    def stall(source):
        (tmp_path / "stalled").touch()
        time.sleep(600)

    project.forget("ocr")
    with worker(project, luigid, stall) as doomed:
        wait_until((tmp_path / "stalled").exists)
        with worker(project, luigid, lambda source: (tmp_path / "joined").touch()) as survivor:
            wait_until((tmp_path / "joined").exists)
            os.kill(doomed.pid, signal.SIGKILL)
            assert survivor.wait() == 0
    assert project.content() == undisturbed.content()


def test_the_tasks_run_under_luigi_and_a_failed_page_shows_in_its_exit_status(project, undisturbed):
    command = [PROGRAMS / "luigi", "--module", "bibscan.tasks", "Run", "--project", project.folder]
    environment = os.environ | {"LUIGI_CONFIG_PATH": str(SETTINGS)}
    project.forget("entries", "segment")
    (project.scans / "1/page_3.png").write_bytes(b"no image")
    finished = subprocess.run(
        [*command, "--local-scheduler"], env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 1
    assert "1/page_3.png" in finished.stderr
    assert project.entries().keys() == undisturbed.entries().keys()
