"""The `mln` method. Its model is a rule file, which stands in for those of the profile."""

from pathlib import Path

from bibscan.profile import Profile
from bibscan.segment.mln.compiler.program import compile_rules
from bibscan.segment.mln.rulebook import Rulebook
from bibscan.segment.mln.segmenter import MarkovSegmenter


def load(profile: Profile, model: Path | None) -> MarkovSegmenter:
    return MarkovSegmenter(compile_rules(Rulebook.load(profile, model)))


def load_constraints(profile: Profile) -> MarkovSegmenter:
    """Only the hard and the joint rules, for scores that come from another model."""
    program = compile_rules(Rulebook.load(profile))
    return MarkovSegmenter(
        program.only(it for it in program.rules if it.weight is None or program.is_joint(it))
    )
