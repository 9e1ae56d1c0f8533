import pytest

from bibscan import UsageError, open_project
from bibscan.ocr.stage import OcrSettings
from bibscan.profile import Profile


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "project").mkdir()
    return tmp_path / "project"


def opened(home, settings, **arguments):
    (home / "bibscan.toml").write_text(settings)
    return open_project(home, **arguments)


def test_paths_in_the_file_start_from_its_folder_and_arguments_from_the_current_one(home):
    project = opened(home, 'root = "pages"\ndb = "sqlite:///my.db"', work="elsewhere")
    assert (project.root, project.work) == (home / "pages", home.parent / "elsewhere")
    assert project.db == f"sqlite:///{home}/my.db"


def test_the_argument_wins_over_the_environment_and_that_over_the_file(home, monkeypatch):
    monkeypatch.setenv("BIBSCAN_DB", "postgresql://reader:hush@host/environment")
    project = opened(home, 'db = "file.sqlite"')
    assert project.db.endswith("/environment")
    assert "hush" not in repr(project)
    assert open_project(home, db="postgres://host/argument").db.endswith("/argument")


def test_a_volume_overrides_the_project_and_that_the_profile(home):
    project = opened(home, '[ocr]\ntimeout = 7\n[volumes."12".ocr]\ntimeout = 9')
    assert [project.profile_for(name).settings("ocr", OcrSettings).timeout for name in ("11", "12")] == [7, 9]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("wrokers = 2", r"bibscan\.toml: unknown setting `wrokers` \(did you mean `workers`\?\)"),
        ("workers = 0", r"bibscan\.toml: workers: expected `int` >= 1"),
        ("\nroot = scans", r"bibscan\.toml: .*line 2"),
        ('profile = "tx"', r"profile tx: neither a folder .* nor one of .*ta"),
    ],
)
def test_a_wrong_setting_is_named(home, settings, message):
    with pytest.raises(UsageError, match=message):
        opened(home, settings)


def test_a_profile_takes_what_it_lacks_from_the_one_that_it_extends(home):
    (home / "profile.toml").write_text('extends = "ta"')
    (home / "ocr.toml").write_text("timeout = 5")
    for litter in (".own.mln.swp", "own.mln~", "#own.mln#"):
        (home / litter).write_text("")
    own, base = Profile.load(home), Profile.load("ta")
    assert own.manifest.fields == base.manifest.fields
    assert own.settings("ocr", OcrSettings).timeout == 5
    assert own.files().keys() == base.files().keys()
