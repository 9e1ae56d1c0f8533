"""The recipe of the general model."""

from collections.abc import Sequence
from random import Random

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.descent import Schedule
from bibscan.segment.crf.model import CrfModel
from bibscan.segment.crf.training import blank_model, descended, with_types
from bibscan.segment.general.noise import misread
from bibscan.segment.general.rendering import Renderer
from bibscan.segment.general.sources import borrowed_words, harmonised
from bibscan.segment.learning.targets import without_cues
from bibscan.segment.tokens import tokenize

RENDERED = 40_000

_SCHEDULE = Schedule(passes=3, batch=32)
_PLAIN = 0.5  # of the rendered entries have no type styles or gaps
_MISREAD = 0.3
_TYPED = 4  # every so many entries teach the types


def general_crf(clean: Sequence[Entry], extracted: Sequence[Entry], rendered: int = RENDERED) -> CrfModel:
    """The `extracted` references come from PDFs, and have noise enough of their own."""
    manifest, random = Profile.load("generic").manifest, Random(0)
    real = [harmonised(entry) for entry in clean]
    made = Renderer(manifest, borrowed_words(real)).entries(rendered)
    made = (without_cues(entry) if random.random() < _PLAIN else entry for entry in made)
    examples = [
        *(misread(entry, random) if random.random() < _MISREAD else entry for entry in made),
        *real,
        *real,
        *(misread(entry, random) for entry in real),
        *map(harmonised, extracted),
    ]
    model = descended(blank_model(manifest.fields), tokenize(examples), _SCHEDULE, least=4, smallest=0.02)
    return with_types(model, examples[::_TYPED])
