"""Whatever happens to a run, the next one ends with the database of an undisturbed run."""

import errno
import itertools
import os
import resource
import signal
import time
from pathlib import Path

import pytest
from sqlalchemy import Engine, event

from bibscan.records.report import STAGES
from bibscan.tasks.steps import pages
from support.background import Background, processes_in, wait_until
from support.fake_tesseract import fake_tesseract
from support.postgres import PASSWORD
from support.projects import work_done


def before_checkpoint(stage, action):
    """A fault that strikes when a checkpoint of the stage is written, but not yet in its place."""

    def rig():
        replace = Path.replace

        def struck(partial, target):
            if target.parts[-3] == stage:
                action()
            return replace(partial, target)

        Path.replace = struck

    return rig


def during_load(action):
    """A fault that strikes when a volume's rows are written, but not yet committed."""

    def rig():
        @event.listens_for(Engine, "after_cursor_execute")
        def note(connection, cursor, statement, *_):
            connection.info["loading"] = connection.info.get("loading") or "INTO volumes" in statement

        @event.listens_for(Engine, "commit")
        def strike(connection):
            if connection.info.pop("loading", False):
                action()

    return rig


def kill_the_run():
    os.kill(os.getsid(0), signal.SIGKILL)
    time.sleep(600)


def stall(sign):
    sign.touch()
    time.sleep(600)


def run_in_background(project, *arguments, fault=None):
    return Background(project.folder, "run", "--db", project.db, "--workers", 2, *arguments, fault=fault)


def assert_recovers(project, undisturbed):
    report = project.run()
    assert report.failures == ()
    assert project.content() == undisturbed.content()
    return work_done(report)


@pytest.mark.parametrize("stage", STAGES[:-1])
def test_kill_9_in_a_stage(project, undisturbed, stage):
    project.forget(stage)
    with run_in_background(project, fault=before_checkpoint(stage, kill_the_run)) as run:
        assert run.wait() == -signal.SIGKILL
        wait_until(lambda: not processes_in(project.folder))
    assert stage in assert_recovers(project, undisturbed)


def test_kill_9_in_a_load(project, undisturbed, db_url):
    project.db = db_url
    with run_in_background(project, fault=during_load(kill_the_run)) as run:
        assert run.wait() == -signal.SIGKILL
    assert project.entries() == {}
    assert_recovers(project, undisturbed)


def test_a_reader_sees_the_old_volume_until_the_new_one_is_whole(project, undisturbed, db_url, tmp_path):
    project.db = db_url
    project.run()
    (project.scans / "2/page_10.hocr").unlink()
    with run_in_background(project, fault=during_load(lambda: stall(tmp_path / "loading"))):
        wait_until((tmp_path / "loading").exists)
        assert project.content() == undisturbed.content()


@pytest.mark.parametrize(
    ("send", "number", "status"), [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGTERM, 143)]
)
def test_ctrl_c_and_sigterm_end_a_run_in_the_middle_of_a_page(
    project, undisturbed, tmp_path, send, number, status
):
    project.forget("ocr")
    fault = before_checkpoint("ocr", lambda: stall(tmp_path / "reading"))
    with run_in_background(project, "--volume", 1, fault=fault) as run:
        wait_until((tmp_path / "reading").exists)
        send(run.pid, number)
        assert run.wait() == status
        assert run.output.endswith("bibscan: interrupted\n")
        assert "Traceback" not in run.output
        wait_until(lambda: not processes_in(project.folder))
    assert_recovers(project, undisturbed)


def test_an_overlapping_run_exits_75_and_a_dead_run_frees_its_lock(project, bibscan, tmp_path):
    project.forget("segment")
    with run_in_background(project, fault=before_checkpoint("segment", lambda: stall(tmp_path / "busy"))):
        wait_until((tmp_path / "busy").exists)
        for command in ("run", "clean"):
            refused = bibscan(command, "--config", project.folder)
            assert (refused.exit_code, "another run holds it" in refused.stderr) == (75, True)
    assert project.run().exit_status == 0


def test_a_crashing_decoder_costs_its_page_only(project, undisturbed, monkeypatch):
    def prepare(source, settings):
        if source.name == "page_1.png":
            os.kill(os.getpid(), signal.SIGKILL)
        return original(source, settings)

    original = pages.prepare
    project.forget("preprocess")
    with monkeypatch.context() as patch:
        patch.setattr(pages, "prepare", prepare)
        assert [failure.message for failure in project.run().failures] == [
            "1/page_1.png: the process died (Killed)"
        ]
    assert "1.5" in project.entries()
    assert_recovers(project, undisturbed)


@pytest.mark.parametrize(
    ("behaviour", "timeout", "cause"),
    [("kill -SEGV $$", 300, "Tesseract failed"), ("sleep 600", 1, "OCR timed out")],
)
def test_a_crashing_or_hanging_tesseract(
    project, undisturbed, tmp_path, monkeypatch, behaviour, timeout, cause
):
    settings = (project.folder / "bibscan.toml").read_text()
    project.append("bibscan.toml", f'[ocr]\nengine = "command"\ntimeout = {timeout}')
    with monkeypatch.context() as patch:
        fake_tesseract(tmp_path, patch, behaviour)
        with run_in_background(project) as run:
            assert run.wait() == 1
            assert f"ocr failed: 1/page_1.png: {cause}" in run.output
            assert f"ocr failed: 1/page_2.png: {cause}" in run.output
            wait_until(lambda: not processes_in(project.folder))
    assert project.content() == undisturbed.content()
    (project.folder / "bibscan.toml").write_text(settings)
    assert_recovers(project, undisturbed)


def test_postgresql_down_at_the_start(project, undisturbed, postgres, bibscan):
    project.db = postgres.new_database()
    postgres.stop()
    try:
        refused = bibscan("run", "--config", project.folder, "--db", project.db)
    finally:
        postgres.start()
    assert refused.exit_code == 2
    assert "Connection refused" in refused.stderr
    assert PASSWORD not in refused.output
    assert_recovers(project, undisturbed)


def test_postgresql_restarted_in_the_middle_of_a_load(project, undisturbed, postgres, tmp_path):
    def wait_for_the_restart():
        (tmp_path / "loading").touch()
        wait_until((tmp_path / "restarted").exists)

    project.db = postgres.new_database()
    with run_in_background(project, fault=during_load(wait_for_the_restart)) as run:
        wait_until((tmp_path / "loading").exists)
        postgres.stop()
        postgres.start()
        (tmp_path / "restarted").touch()
        assert run.wait() == 0
    assert project.content() == undisturbed.content()
    records = "".join(path.read_text() for path in (project.work / "runs").iterdir())
    assert "trying again" in records
    assert PASSWORD not in records


@pytest.mark.parametrize("writes_left", [0, 2])
def test_a_full_disk_under_the_work_folder(project, undisturbed, writes_left):
    def fill():
        writes, fsync = itertools.count(), os.fsync

        def fsync_while_there_is_room(descriptor):
            if next(writes) >= writes_left:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            fsync(descriptor)

        os.fsync = fsync_while_there_is_room

    project.forget("preprocess", "entries")
    with run_in_background(project, fault=fill) as run:
        assert run.wait() == 1
        assert f"{project.work}: No space left on device" in run.output
        assert "Traceback" not in run.output
    assert_recovers(project, undisturbed)


def test_a_full_disk_under_the_database(project, undisturbed):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    scan = project.scans / "2/page_10.hocr"
    moved = scan.rename(project.folder / scan.name)
    project.run()
    before = project.content()
    moved.rename(scan)
    with run_in_background(project, fault=fill) as run:
        assert run.wait() == 1
        assert "volume 2: not loaded into" in run.output
        assert "Traceback" not in run.output
    assert project.content() == before
    assert_recovers(project, undisturbed)


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def garble(path):
    path.write_bytes(path.read_bytes()[:-20] + bytes(20))


@pytest.mark.parametrize("damage", [truncate, garble, Path.unlink])
def test_damaged_checkpoints_of_every_stage(project, undisturbed, damage):
    for pattern in ("preprocess/*/*.png", *(f"{stage}/*/*.jsonl" for stage in STAGES[1:-1]), "digests/*"):
        for path in project.work.glob(pattern):
            damage(path)
    project.forget()
    assert_recovers(project, undisturbed)
