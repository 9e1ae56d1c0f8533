import pytest

from bibscan.articles.citations.finder import CitationFinder
from bibscan.profile import Profile


@pytest.fixture(scope="session")
def finder():
    return CitationFinder(Profile.load("article"))
