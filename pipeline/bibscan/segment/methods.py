"""The methods by name. Each is a module that is imported only when it is chosen."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

from bibscan.errors import UsageError
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.labelling import Segmenter

METHODS = ("mln", "crf", "skipchain", "hmm", "hybrid")


class Method(Protocol):
    def load(self, profile: Profile, model: Path | None) -> Segmenter:
        """Raises UsageError for whatever is wrong with the rules or the model."""

    def train(self, examples: Sequence[Entry], profile: Profile) -> bytes:
        """The content of a model file that `load` takes."""


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise UsageError(f"method {name}: expected one of {', '.join(METHODS)}")
    return cast(Method, import_module(f"bibscan.segment.{name}.method"))
