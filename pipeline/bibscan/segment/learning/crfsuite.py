"""Training with CRFsuite. Only its numbers are kept: no file of a user's ever reaches its C code."""

import ctypes
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pycrfsuite

from bibscan.segment.learning.weights import UNKNOWN, Matrix, Rows
from bibscan.segment.tokens import Ints


@dataclass(frozen=True)
class Fit:
    weights: Matrix  # features by states
    transitions: Matrix


def fit(
    sequences: Iterable[tuple[Rows, Ints]],
    shape: tuple[int, int],
    algorithm: str,
    settings: Mapping[str, float],
) -> Fit:
    """A sequence is its items' features and their states; `shape` is the number of features and of states."""
    trainer = pycrfsuite.Trainer(algorithm, {**settings, "feature.possible_transitions": True}, verbose=False)
    names = np.array([b"%d" % feature for feature in range(shape[0])], object)
    for rows, states in sequences:
        trainer.append(
            [names[row[row != UNKNOWN]].tolist() for row in rows], [str(state) for state in states]
        )
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "model")
        # CRFsuite shuffles with C's rand(), and the same entries must always give the same model.
        ctypes.CDLL(None).srand(1)
        trainer.train(path)
        tagger = pycrfsuite.Tagger()
        with tagger.open(path):
            learned = tagger.info()
    return Fit(_matrix(learned.state_features, shape), _matrix(learned.transitions, (shape[1], shape[1])))


def _matrix(cells: Mapping[tuple[str, str], float], shape: tuple[int, int]) -> Matrix:
    matrix = np.zeros(shape, np.float32)
    for (row, column), weight in cells.items():
        matrix[int(row), int(column)] = weight
    return matrix
