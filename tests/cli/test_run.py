import json

import pytest

from support.ocr_files import write_volume
from support.postgres import free_port
from support.projects import SECOND


def test_the_contract_needs_no_project_and_leaves_the_scans_alone(bibscan, tmp_path):
    root = tmp_path / "Bände 1–9"
    write_volume(root / "Band 2", SECOND[:2] + SECOND[3:])
    before = {path: path.stat().st_mtime_ns for path in (root, *root.rglob("*"))}
    result = bibscan("run", root, "--profile", "ta", "--work", "w", "--db", "sqlite:///x.db", "--workers", 2)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "load: 1 of 1" in result.stderr
    assert "1 page, 5 entries" in result.stderr
    assert "1 gap in the numbering, 0 failures" in result.stderr
    assert {path: path.stat().st_mtime_ns for path in (root, *root.rglob("*"))} == before
    assert len(bibscan("export", "--db", "sqlite:///x.db", "--format", "jsonl").stdout.splitlines()) == 5
    [report] = (tmp_path / "w/runs").glob("*.json")
    assert json.loads(report.read_text())["volumes"][0]["gaps"] == [[3, 3]]
    assert "exit status 0" in report.with_suffix(".log").read_text()


def test_an_unreadable_page_is_named_and_tried_again_while_the_rest_finishes(bibscan, project):
    scan = project.scans / "1/page_1.png"
    whole = scan.read_bytes()
    scan.write_bytes(whole[: len(whole) // 2])
    for _ in range(2):
        result = bibscan("run", "--config", project.folder, "--quiet")
        assert result.exit_code == 1
        assert result.stderr.startswith("bibscan: preprocess failed: 1/page_1.png: ")
        assert result.stderr.count("\n") == 1
    assert len(project.entries()) == 9
    assert "it failed last time" in bibscan("status", "--config", project.folder).stdout
    scan.write_bytes(whole)
    assert bibscan("run", "--config", project.folder, "--quiet").output == ""
    assert bibscan("status", "--config", project.folder).stdout.count("up to date") == 2


@pytest.mark.parametrize(
    ("arguments", "edit", "named"),
    [
        (["nowhere"], None, "nowhere"),
        (["--volume", "7"], None, "no volume 7 (volumes: 1, 2)"),
        (["--profile", "tx"], None, "profile tx"),
        (["--db", "mysql://me:hush@127.0.0.1/db"], None, "mysql://me:***@127.0.0.1/db"),
        (["--work", "project/scans/work"], None, "among the scans"),
        (["--workers", "0"], None, "--workers"),
        (["--from", "load", "--until", "ocr"], None, "load comes after stage ocr"),
        (["--scheduler-url", "localhost"], None, "http://host:8082"),
        ([], ("profile/own.mln", "\n3 InField(c, title, i) =>"), "own.mln, line 3"),
        ([], ("bibscan.toml", "[ocr]\ntimeuot = 3"), "did you mean `timeout`"),
        ([], ("bibscan.toml", '[volumes."1"]\npages = "9-3"'), 'pages = "9-3"'),
        ([], ("bibscan.toml", '[ocr]\nlanguage = "Elvish"'), "Elvish"),
    ],
)
def test_a_wrong_call_gets_one_line_before_any_work(bibscan, project, arguments, edit, named):
    project.forget("ocr", "runs")
    if edit:
        project.append(*edit)
    result = bibscan("run", "--config", project.folder, *arguments)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert named in result.stderr
    assert not (project.work / "ocr").exists()


def test_a_scheduler_that_does_not_answer_is_named(bibscan, project):
    url = f"http://127.0.0.1:{free_port()}"
    result = bibscan("run", "--config", project.folder, "--scheduler-url", url)
    assert (result.exit_code, result.stderr) == (2, f"bibscan: scheduler {url}: no luigid answers there\n")


def test_init_overwrites_nothing(bibscan, tmp_path):
    assert bibscan("init", "new", "--profile", "ta").exit_code == 0
    assert list(tmp_path.glob("new/profile/*.mln"))
    (tmp_path / "new/bibscan.toml").write_text("# mine")
    assert bibscan("init", "new", "--profile", "ta").exit_code == 2
    assert (tmp_path / "new/bibscan.toml").read_text() == "# mine"


def test_doctor_finds_each_fault(bibscan, project):
    assert bibscan("doctor", "--config", project.folder).exit_code == 0
    project.append("profile/own.mln", "nonsense(")
    (project.folder / "bibscan.sqlite").write_text("no database" * 100)
    result = bibscan("doctor", "--config", project.folder)
    wrong = [line.split()[1] for line in result.stdout.splitlines() if line.startswith("WRONG")]
    assert (result.exit_code, wrong) == (1, ["profile", "database"])
