"""A run does what is new or changed, and no more."""

import os
import shutil
import time

import pytest

import bibscan
from support.ocr_files import write_volume
from support.projects import FIRST, SECOND, work_done, write_scan

NEW_RULE = "50 !InField(c, Fpages, i)"


def test_scans_and_ocr_files_become_entries_in_natural_page_order(undisturbed):
    entries = undisturbed.entries()
    assert list(entries) == [f"{volume}.{number}" for volume in (1, 2) for number in range(1, 7)]
    book = entries["1.3"]
    assert [(label, book["text"][start:end]) for start, end, label in book["spans"]] == [
        ("number", "3."),
        ("author", "Falk, Otto"),
        ("title", "Mühlen und Märkte."),
        ("location", "Berlin,"),
        ("year", "1983,"),
        ("pages", "98 S."),
    ]


def test_a_second_run_does_nothing_even_after_the_project_has_moved(project, undisturbed):
    report = project.run()
    assert (work_done(report), report.exit_status) == ({}, 0)
    assert project.content() == undisturbed.content()


def test_an_edited_rule_reruns_segment_and_load_only(project):
    project.append("profile/own.mln", NEW_RULE)
    assert work_done(project.run()) == {"segment": 2, "load": 2}
    assert "pages" not in [label for *_, label in project.entries()["1.3"]["spans"]]


def test_a_replaced_scan_is_the_only_one_read_again(project):
    scan = project.scans / "1/page_2.png"
    before = scan.stat()
    write_scan(scan, [entry.replace("Gebirge", "Hafen") for entry in FIRST[3:]])
    os.utime(scan, ns=(before.st_atime_ns, before.st_mtime_ns))
    done = work_done(project.run())
    assert (done["preprocess"], done["ocr"], done["entries"]) == (1, 1, 1)
    assert "Briefe aus dem Hafen" in project.entries()["1.5"]["text"]


def test_a_removed_page_takes_its_entries_out_of_the_database(project):
    (project.scans / "1/page_2.png").unlink()
    assert "ocr" not in work_done(project.run())
    assert [name for name in project.entries() if name.startswith("1.")] == ["1.1", "1.2", "1.3"]


def test_a_page_range_leaves_the_other_scans_out(project):
    project.append("bibscan.toml", '[volumes."2"]\npages = "2-"')
    project.run()
    assert [name for name in project.entries() if name.startswith("2.")] == ["2.4", "2.5", "2.6"]


def test_a_new_database_is_filled_from_the_checkpoints(project, undisturbed, db_url):
    project.db = db_url
    assert work_done(project.run()) == {"load": 2}
    assert project.content() == undisturbed.content()


def test_a_part_can_be_redone(project, undisturbed):
    report = project.run(volumes=["2"], redo_from="ocr", until="segment")
    assert work_done(report) == {"ocr": 2, "entries": 1, "evidence": 1, "segment": 1}
    assert work_done(project.run(redo_from="load")) == {"load": 2}
    assert project.content() == undisturbed.content()


def test_a_volume_that_is_being_copied_waits_for_the_next_run(project, bibscan):
    for path in project.scans.rglob("*"):
        os.utime(path, (time.time() - 3600,) * 2)
    write_volume(project.scans / "3", SECOND)
    result = bibscan("run", "--config", project.folder, "--settle", 600)
    assert result.exit_code == 0
    assert "Volume 3 is left for later" in result.stderr
    assert "3.1" not in project.entries()
    project.run()
    assert "3.1" in project.entries()


@pytest.mark.parametrize("mount_point_stays", [True, False])
def test_an_unmounted_share_never_empties_the_database(project, undisturbed, mount_point_stays):
    shutil.rmtree(project.scans)
    if mount_point_stays:
        project.scans.mkdir()
    with pytest.raises(bibscan.UsageError, match="scans"):
        project.run()
    assert project.content() == undisturbed.content()


def test_a_volume_leaves_the_database_only_when_it_is_dropped(project, bibscan):
    shutil.rmtree(project.scans / "2")
    project.run()
    assert "2.1" in project.entries()
    assert "loaded; scans not found" in bibscan("status", "--config", project.folder).stdout
    assert bibscan("drop", "7", "--config", project.folder).exit_code == 2
    assert bibscan("drop", "2", "--config", project.folder).exit_code == 0
    assert {entry["doc"] for entry in project.entries().values()} == {"1"}


def test_a_dry_run_says_what_would_run_and_why_and_writes_nothing(project, bibscan):
    def files():
        return {path: path.stat().st_mtime_ns for path in project.folder.rglob("*") if path.is_file()}

    assert bibscan("run", "--config", project.folder, "--dry-run").stdout == "Nothing to do.\n"
    project.append("profile/own.mln", NEW_RULE)
    write_scan(project.scans / "1/page_2.png", FIRST[3:5])
    before = files()
    printed = bibscan("run", "--config", project.folder, "--dry-run").stdout
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert "ocr 1 page_2.png the file changed" in lines
    assert "segment 2 own.mln changed" in lines
    assert "page_1.png" not in printed
    assert files() == before


def test_clean_removes_only_what_nothing_uses(project, bibscan):
    def checkpoints():
        return set(project.work.glob("*/??/*"))

    assert bibscan("clean", "--config", project.folder).stdout.startswith("Removed 0 files")
    before = checkpoints()
    project.append("profile/own.mln", NEW_RULE)
    project.run()
    assert bibscan("clean", "--config", project.folder, "--dry-run").stdout.startswith("Would remove 2 files")
    assert before < checkpoints()
    bibscan("clean", "--config", project.folder)
    assert [path.parts[-3] for path in before - checkpoints()] == ["segment", "segment"]
    assert work_done(project.run()) == {}
