import pytest

from bibscan.evidence.stage import gather
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.stage import Segmentation
from bibscan.segment.tokens import tokenize


class Corpus:
    """The ta profile at work on a few texts, of which the first is the one of interest."""

    def __init__(self, segmentation, cache):
        self.segmentation = segmentation
        self.cache = cache

    def evidence(self, texts, corrected=(), **settings):
        self.entries = [Entry(text) if isinstance(text, str) else text for text in texts]
        profile = Profile.load("ta").overridden("the test", {"evidence": settings})
        self.index = gather([self.entries[:1], self.entries[1:]], corrected, profile, self.cache)
        return self.index.evidence_for(self.entries[:1])

    def words(self, fact, texts, **settings):
        """Those of which the fact holds."""
        where = sorted(set(self.evidence(texts, **settings).cues.get(fact, ())))
        tokens = tokenize(self.entries[:1])
        return " ".join(tokens.words[tokens.word[index]] for index in where)

    def entry(self, texts, **settings):
        evidence = self.evidence(texts, **settings)
        return self.segmentation.entries(self.entries[:1], evidence)[0]

    def author(self, texts, **settings):
        entry = self.entry(texts, **settings)
        return next(entry.text[start:end] for start, end, label in entry.spans if label == "author")


@pytest.fixture(scope="session")
def ta_segmentation():
    return Segmentation(Profile.load("ta"))


@pytest.fixture
def corpus(ta_segmentation, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return Corpus(ta_segmentation, tmp_path / "cache")
