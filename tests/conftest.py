import os

import pytest
from click.testing import CliRunner

from bibscan.cli.main import cli
from support.postgres import Postgres

for pool in ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[pool] = "1"
os.environ.pop("BIBSCAN_DB", None)


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def db_url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'test.sqlite'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def engine(db_url):
    from bibscan.load.connection import open_database

    with open_database(db_url) as opened:
        yield opened


@pytest.fixture
def shelf(engine):
    """Each kind of database, with the two volumes of `support.shelf`."""
    from support.shelf import FIRST, SECOND, load

    load(engine, "1", FIRST)
    load(engine, "2", SECOND)
    return engine


@pytest.fixture
def bibscan(tmp_path, monkeypatch):
    """Calls the command line in this process, from the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, stdin=None):
        return CliRunner().invoke(
            cli, [str(argument) for argument in arguments], stdin, catch_exceptions=False
        )

    return call


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    """The small project of `support.projects`, after a run. Not to be changed."""
    from support.projects import new_project

    project = new_project(tmp_path_factory.mktemp("undisturbed"))
    assert project.run().failures == ()
    return project


@pytest.fixture
def project(undisturbed, tmp_path):
    """A copy of it, to be changed."""
    return undisturbed.copy(tmp_path / "project")
