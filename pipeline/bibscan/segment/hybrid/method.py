"""The method `hybrid`."""

import logging
from collections.abc import Sequence
from pathlib import Path

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.hybrid.segmenter import HybridSegmenter
from bibscan.segment.labelling import Segmenter, labelled_entries
from bibscan.segment.learning.modelfile import pack
from bibscan.segment.learning.targets import labelled
from bibscan.segment.mln import method as mln
from bibscan.segment.tokens import tokenize

log = logging.getLogger(__name__)

_MOST_UNLABELLED = 5000


def load(profile: Profile, model: Path | None) -> Segmenter:
    """Without a model, the general one if the profile has its fields, and else one trained by the rules."""
    crf, constraints = read_model(model), mln.load_constraints(profile)
    foreign = [label for label in crf.labels if label not in constraints.fields]
    if not foreign:
        return HybridSegmenter(crf, constraints)
    if model is None:
        from bibscan.segment.hybrid.self_training import SelfTrainingSegmenter

        return SelfTrainingSegmenter(mln.load(profile, None), constraints)
    log.warning(
        "%s: the profile %s has no field %s, so its rules are not used", model, profile.name, foreign[0]
    )
    return CrfSegmenter(crf)


def train(examples: Sequence[Entry], profile: Profile) -> bytes:
    """Entries without spans are labelled by the profile's rules, and learnt from where those are sure."""
    from bibscan.evidence.stage import gather
    from bibscan.segment.crf.training import train_crf
    from bibscan.segment.hybrid.self_training import confident

    known = [entry for entry in examples if entry.spans]
    if unlabelled := [entry for entry in examples if not entry.spans]:
        tokens = tokenize(unlabelled)
        facts = gather([unlabelled], (), profile, None).evidence_for(unlabelled).facts(tokens)
        by_rules = labelled_entries(tokens, mln.load(profile, None).label(tokens, facts))
        known += confident(by_rules, _MOST_UNLABELLED)
    return pack("hybrid", train_crf(labelled(known)))
