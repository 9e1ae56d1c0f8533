from contextlib import ExitStack

import pytest

from bibscan.load.connection import open_database
from bibscan.web.app import create_app
from bibscan.web.site import Site
from support.ocr_files import write_volume
from support.projects import HOSTILE_TITLE, ODD_VOLUME
from support.typesetting import Heading

THIRD = [
    Heading("A. ALLGEMEINES"),
    "1. <sc>Keller</sc>, M.\tBriefe aus dem Gebirge [s. TA 1.5].\nRez. Eva Nagy, <i>ZfK</i> 9.1991.70-72.",
    Heading("D. GESCHICHTE"),
    Heading("DA. Quellen"),
    *(f"{n}. <sc>Işık</sc>, Nur\tRegister, Teil {n}. Bursa, {1970 + n}, 120 S." for n in range(2, 25)),
]


@pytest.fixture(scope="session")
def library(undisturbed, tmp_path_factory):
    """The small project, with subjects, a review, more than a page of results, and awkward text."""
    project = undisturbed.copy(tmp_path_factory.mktemp("library") / "project")
    write_volume(project.scans / "3", THIRD)
    write_volume(project.scans / ODD_VOLUME, [f"1. <sc>Ulm</sc>, Ida\t{HOSTILE_TITLE}. Ulm, 2001, 10 S."])
    assert project.run().failures == ()
    return project


@pytest.fixture
def catalogue(library, tmp_path):
    return library.copy(tmp_path / "catalogue")


@pytest.fixture
def app_of():
    with ExitStack() as engines:

        def make(project, **options):
            app = create_app(Site(engines.enter_context(open_database(project.db)), project.work, **options))
            app.testing = True
            return app

        yield make
