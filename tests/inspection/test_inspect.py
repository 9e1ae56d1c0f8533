import shutil

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from bibscan.cli.main import cli
from bibscan.inspection import legend
from bibscan.inspection.canvas import UNIT
from support.ocr_files import write_volume
from support.scanning import set_sheet, skewed, turned

ENTRIES = [
    "1. <sc>Felsner</sc>, Irmgard\tSalz und Seide. In: <i>WZKM</i> 66.1974.45-71.",
    "2. <sc>Lindhorst</sc>, Otto\tWasserzeichen in Registern. Graz, 1973, 174 S.",
    "3. <sc>Vasseur</sc>, Hélène\tLes consuls de Smyrne. Paris, 1975, 212 S.",
]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A sideways scan and a broken one in volume 1, and OCR files without scans in volume 2."""
    folder = tmp_path_factory.mktemp("project")
    (folder / "scans/1").mkdir(parents=True)
    turned(skewed(set_sheet(ENTRIES, size=42), 2), 90).save(folder / "scans/1/a.png")
    (folder / "scans/1/b.png").write_text("no picture")
    write_volume(folder / "scans/2", ENTRIES, lines=2)
    (folder / "bibscan.toml").write_text('profile = "ta"\nworkers = 1\n')
    assert CliRunner().invoke(cli, ["run", "--config", str(folder)]).exit_code == 1
    return folder


def test_each_page_gets_an_upright_picture_with_all_kinds_of_marks(bibscan, project, tmp_path):
    result = bibscan("inspect", "--config", project, "--volume", "1")
    assert (result.exit_code, result.stdout) == (0, "inspection/1/a.png.png\n")
    assert "1/b.png: not an image" in result.stderr
    picture = np.asarray(Image.open(tmp_path / "inspection/1/a.png.png"))
    scan = Image.open(project / "scans/1/a.png")
    assert picture.shape[1] > picture.shape[0]
    page = picture[-round(scan.width * UNIT / 18) :]
    for colour in (legend.BLOCK, legend.ENTRY, legend.STYLES["smallcaps"], legend.GAP):
        assert (page == colour).all(axis=2).any()
    # Fields are shaded where the print is: nearly all ink there has taken on a tint.
    ink = page[page.sum(axis=2) < 200].astype(int)
    assert np.mean(ink.sum(axis=1) > 60) > 0.9


def test_without_the_scans_the_prepared_page_is_drawn_over(bibscan, project, tmp_path):
    shutil.copytree(project / "work", tmp_path / "work")
    result = bibscan("inspect", "--page", "a")
    assert "a.png: the scan is not under the root" in result.stderr
    asked = bibscan("inspect", "--config", project, "--page", "a.png", "--prepared", "--out", "asked")
    assert asked.stderr == ""
    assert (tmp_path / "asked/1/a.png.png").read_bytes() == (tmp_path / result.stdout.strip()).read_bytes()


def test_an_entry_leads_to_its_pages_even_without_scans(bibscan, project):
    every = bibscan("inspect", "--config", project, "--volume", "2").stdout.split()
    assert len(every) > 1
    assert bibscan("inspect", "--config", project, "--entry", "2.1").stdout.split() == every[:1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--volume", "9"], "no volume 9 has been loaded from it (volumes: 1, 2)"),
        (["--page", "x", "--entry", "77"], "it has no page x or entry 77"),
        (["--work", "elsewhere"], "`bibscan run` first"),
        ([".", "--out", "pictures"], "it lies among the scans"),
    ],
)
def test_a_wrong_call_gets_one_line(bibscan, project, arguments, message):
    result = bibscan("inspect", "--config", project, *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
