"""The `mln` method. Its model is a rule file, which stands in for those of the profile."""

from collections.abc import Sequence
from pathlib import Path

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.mln.compiler.program import compile_rules
from bibscan.segment.mln.rulebook import Rulebook
from bibscan.segment.mln.segmenter import MarkovSegmenter
from bibscan.segment.tokens import tokenize


def load(profile: Profile, model: Path | None) -> MarkovSegmenter:
    return MarkovSegmenter(compile_rules(Rulebook.load(profile, model)))


def load_constraints(profile: Profile) -> MarkovSegmenter:
    """Only the hard and the joint rules, for scores that come from another model."""
    program = compile_rules(Rulebook.load(profile))
    kept = (rule for rule in program.rules if rule.weight is None or program.is_joint(rule))
    return MarkovSegmenter(program.only(kept))


def train(examples: Sequence[Entry], profile: Profile) -> bytes:
    """The examples are their own corpus for the joint rules, as they would be for `segment`."""
    from bibscan.evidence.stage import gather
    from bibscan.segment.mln.learning import learn

    rulebook, tokens = Rulebook.load(profile), tokenize(examples)
    facts = gather([examples], (), profile, None).evidence_for(examples).facts(tokens)
    learned = learn(compile_rules(rulebook), tokens, facts)
    return rulebook.reweighted(learned.weights, f"weights learned from {learned.examples:,} entries").encode()
