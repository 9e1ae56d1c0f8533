import gc

import pytest

from bibscan.collector import collector_paused
from bibscan.profile import Profile
from bibscan.segment.stage import Segmentation
from bibscan.segment.tokens import Tokens
from support.invented import invented_entries, unlabelled


def batches_held():
    return sum(type(it) is Tokens for it in gc.get_objects())


@pytest.mark.parametrize(
    ("profile", "method"),
    [("ta", "mln"), ("generic", "crf"), ("generic", "skipchain"), ("generic", "hybrid")],
)
def test_a_batch_is_freed_without_the_garbage_collector(profile, method):
    segmentation = Segmentation(Profile.load(profile), method)
    entries = list(map(unlabelled, invented_entries(20)))
    list(segmentation.corpus(entries))  # compiling the solver leaves garbage, once
    with collector_paused():
        before = batches_held()
        assert len(list(segmentation.corpus(entries))) == len(entries)
        assert batches_held() == before
