"""Installed outside the checkout, bibscan has all that it needs."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
PACKAGES = {
    "bibscan": "pipeline/bibscan",
    "bibscan_schema": "schema/bibscan_schema",
    "bibscan_config": "config",
}


def call(*command, cwd):
    finished = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def files_in(folder):
    return {
        path.relative_to(folder)
        for path in folder.rglob("*")
        if path.is_file() and path.suffix != ".pyc" and "__pycache__" not in path.parts
    }


@pytest.fixture
def source(tmp_path):
    """A copy, since building writes beside the source."""
    for folder in PACKAGES.values():
        shutil.copytree(
            CHECKOUT / folder, tmp_path / "source" / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("setup.cfg", "pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(CHECKOUT / name, tmp_path / "source")
    return tmp_path / "source"


def as_wheel(source, python):
    call(python, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return next(source.glob("dist/*.whl"))


def as_git_url(source, python):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Release"]):
        call("git", *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize(("packed", "profile"), [(as_wheel, "ta"), (as_git_url, "generic")])
def test_an_installation_runs_the_sample(source, tmp_path, packed, profile):
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    libraries = next(home.glob("lib/*/site-packages"))
    # Our dependencies are borrowed. The link to the checkout is not, as it is a .pth file in that folder.
    (libraries / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python, program = home / "bin/python", home / "bin/bibscan"
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed", "--no-compile")
    call(python, "-m", "pip", "install", *offline, packed(source, sys.executable), cwd=tmp_path)
    for package, folder in PACKAGES.items():
        assert files_in(libraries / package) == files_in(source / folder)
    shutil.rmtree(source)
    assert str(home) in call(python, "-c", "import bibscan; print(bibscan.__file__)", cwd=tmp_path)
    call(program, "init", "sample", "--profile", profile, "--sample", cwd=tmp_path)
    call(program, "run", cwd=tmp_path / "sample")
    assert call(program, "export", "--format", "bibtex", cwd=tmp_path / "sample").count("\n@") > 8
