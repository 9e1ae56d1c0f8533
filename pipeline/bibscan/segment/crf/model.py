"""What a CRF's model file holds."""

from pathlib import Path

import numpy as np

from bibscan.records.base import Record
from bibscan.segment.crf.states import ROLES, States
from bibscan.segment.learning.lexicon import Lexicon
from bibscan.segment.learning.modelfile import unpack
from bibscan.segment.learning.vocabulary import MODELS
from bibscan.segment.learning.weights import Matrix, StoredWeights

GENERAL_MODEL = MODELS / "general.model"


class TypeModel(Record, frozen=True):
    types: tuple[str, ...]
    weights: StoredWeights

    def __post_init__(self) -> None:
        if not 0 < len(self.types) == self.weights.width:
            raise ValueError("its weights do not fit its types")


class CrfModel(Record, frozen=True):
    labels: tuple[str, ...]
    lexicon: Lexicon
    weights: StoredWeights  # features by roles
    transitions: bytes  # states by states, little-endian float32
    types: TypeModel | None = None
    skip_weights: dict[str, float] = {}  # the skip-chain method's, by kind of edge

    def __post_init__(self) -> None:
        if not self.labels or self.weights.width != States(self.labels).fields * ROLES:
            raise ValueError("its weights do not fit its labels")
        if not np.isfinite([*self.transition_matrix.ravel(), *self.skip_weights.values()]).all():
            raise ValueError("some weights are not numbers")

    @property
    def transition_matrix(self) -> Matrix:
        size = len(States(self.labels))
        return np.frombuffer(self.transitions, "<f4").reshape(size, size)


def read_model(path: Path | None) -> CrfModel:
    """The three methods that rest on a CRF read one another's models. None is the general model."""
    return unpack(path or GENERAL_MODEL, ("crf", "skipchain", "hybrid"), CrfModel)
