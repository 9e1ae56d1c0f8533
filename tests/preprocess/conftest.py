import pytest
from PIL import Image

from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.source import Source


@pytest.fixture
def prepared(tmp_path):
    """Prepares a sheet, or bare pixels, from a file."""

    def call(sheet, **settings):
        path = tmp_path / "page.tif"
        Image.fromarray(getattr(sheet, "pixels", sheet)).save(path)
        return prepare(Source(path.name, path), PreprocessSettings(**settings))

    return call
