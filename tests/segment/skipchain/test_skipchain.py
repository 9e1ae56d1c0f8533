import numpy as np
import pytest
from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.crf.states import ROLES
from bibscan.segment.crf.training import train_crf
from bibscan.segment.learning.batches import BATCH
from bibscan.segment.learning.lexicon import Lexicon
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.skipchain.edges import messages
from bibscan.segment.skipchain.segmenter import SkipChainSegmenter, batches_of_docs
from bibscan.segment.skipchain.training import train_edges
from bibscan.segment.tokens import tokenize
from support.references import made_up, segmented, share_right


def bibliography(doc, mark, seed):
    """Its authors end at `mark`. In the last two entries nothing else shows which of two marks that is."""
    plain = made_up(
        f"<author {{Word}} {{Word}}{mark}> <title {{Word}} {{Word}}.> <date {{year}}>", 6, seed, doc=doc
    )
    both = {":": "<author {Word}:> <title {Word}; {Word}.>", ";": "<author {Word}: {Word};> <title {Word}.>"}
    return plain + made_up(both[mark] + " <date {year}>", 2, seed + 100, doc=doc)


def corpus(count, seed):
    return [entry for at in range(count) for entry in bibliography(f"doc {at}", ":;"[at % 2], seed + at)]


@pytest.fixture(scope="module")
def crf():
    return CrfSegmenter(train_crf(corpus(6, seed=0)))


@pytest.fixture(scope="module", params=["learned", "shipped"])
def skipchain(crf, request):
    weights = train_edges(corpus(6, seed=0)) if request.param == "learned" else read_model(None).skip_weights
    return SkipChainSegmenter(crf, weights)


def test_the_other_references_settle_what_one_leaves_open(crf, skipchain):
    gold = corpus(6, seed=50)
    assert share_right(gold, segmented(skipchain, gold)) > share_right(gold, segmented(crf, gold))


def test_no_edge_leaves_its_doc(crf, skipchain):
    apart = [replace(entry, doc=str(at)) for at, entry in enumerate(corpus(4, seed=50))]
    assert [it.spans for it in segmented(skipchain, apart)] == [it.spans for it in segmented(crf, apart)]


def test_summed_edges_equal_the_edges_one_by_one():
    rng = np.random.default_rng(0)
    entries = [
        Entry(" ".join(rng.choice(list("abc"), rng.integers(0, 6))), doc=str(rng.integers(2)))
        for _ in range(12)
    ]
    tokens = tokenize(entries)
    beliefs = rng.uniform(0.1, 1, (len(tokens), 2 * ROLES)).astype(np.float32)
    found = {name: values for name, _, values in messages(Spelling(tokens, Lexicon({}, {})), beliefs)}
    doc = np.array([entry.doc for entry in entries])[tokens.entry]
    for token in range(len(tokens)):
        linked = (
            (tokens.word == tokens.word[token]) & (doc == doc[token]) & (tokens.entry != tokens.entry[token])
        )
        expected = beliefs[linked, ::ROLES].sum(axis=0) / (linked.sum() + 1)
        np.testing.assert_allclose(found["word, share"][token], expected, atol=1e-5)


def test_batches_are_bounded_and_keep_short_docs_whole():
    docs = ["long"] * (2 * BATCH + 1) + ["a", "b"] * (BATCH // 2 + 1)
    batches = [batch.tolist() for batch in batches_of_docs(tokenize([Entry("x", doc=doc) for doc in docs]))]
    assert sorted(index for batch in batches for index in batch) == list(range(len(docs)))
    assert max(map(len, batches)) <= BATCH
    assert [sum(any(docs[index] == doc for index in batch) for batch in batches) for doc in "ab"] == [1, 1]
