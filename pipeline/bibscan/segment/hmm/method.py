"""The method `hmm`."""

from collections.abc import Sequence
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.hmm.model import HmmModel
from bibscan.segment.hmm.segmenter import HmmSegmenter
from bibscan.segment.hmm.training import train_hmm
from bibscan.segment.labelling import Segmenter
from bibscan.segment.learning.modelfile import pack, unpack
from bibscan.segment.learning.targets import labelled


def load(profile: Profile, model: Path | None) -> Segmenter:
    if model is None:
        raise UsageError("the method hmm needs a model: make one with `bibscan train --method hmm`")
    return HmmSegmenter(unpack(model, ("hmm",), HmmModel))


def train(examples: Sequence[Entry], profile: Profile) -> bytes:
    return pack("hmm", train_hmm(labelled(examples)))
