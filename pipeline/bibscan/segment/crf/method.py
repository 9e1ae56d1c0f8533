"""The method `crf`."""

from collections.abc import Sequence
from pathlib import Path

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.labelling import Segmenter
from bibscan.segment.learning.modelfile import pack
from bibscan.segment.learning.targets import labelled


def load(profile: Profile, model: Path | None) -> Segmenter:
    return CrfSegmenter(read_model(model))


def train(examples: Sequence[Entry], profile: Profile) -> bytes:
    from bibscan.segment.crf.training import train_crf

    return pack("crf", train_crf(labelled(examples)))
