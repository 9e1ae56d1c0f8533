"""The method `skipchain`."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.labelling import Segmenter
from bibscan.segment.learning.modelfile import pack
from bibscan.segment.learning.targets import labelled
from bibscan.segment.skipchain.segmenter import SkipChainSegmenter


def load(profile: Profile, model: Path | None) -> Segmenter:
    """The edges' weights do not depend on the labels, so a model without any borrows the general model's."""
    crf = read_model(model)
    return SkipChainSegmenter(CrfSegmenter(crf), crf.skip_weights or read_model(None).skip_weights)


def train(examples: Sequence[Entry], profile: Profile) -> bytes:
    from bibscan.segment.crf.training import train_crf
    from bibscan.segment.skipchain.training import train_edges

    examples = labelled(examples)
    weights = train_edges(examples) or read_model(None).skip_weights
    return pack("skipchain", replace(train_crf(examples), skip_weights=weights))
