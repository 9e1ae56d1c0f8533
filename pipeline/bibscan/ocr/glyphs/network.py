"""A small convolutional network that slides along a strip and says what kind of glyph it sees.

Its weights are plain arrays, trained on lines that we render: see docs/ocr.md.
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bibscan.ocr.glyphs.traits import HEADS
from bibscan.ocr.lines import Grey

Array = NDArray[np.float32]

WEIGHTS = Path(__file__).with_name("weights.npz")
FRAME = 4  # columns of the strip to one answer
PATCH = 8  # columns that the first layer sees
REACHES = (1, 2, 1, 4)  # each further layer adds what it finds this many frames to either side

_STARTS = np.cumsum([0, *HEADS.values()]).tolist()
OUTPUTS = {head: slice(*_STARTS[index : index + 2]) for index, head in enumerate(HEADS)}


def look(pixels: Grey) -> Array:
    """For each frame, the log-probability of each value of each trait. `OUTPUTS` names the columns."""
    return log_probabilities(forward(_weights(), patches(pixels))[0])


def patches(pixels: Grey) -> Array:
    height, width = pixels.shape
    ink = np.zeros((-(-width // FRAME) * FRAME + PATCH - FRAME, height), np.float32)
    ink[(PATCH - FRAME) // 2 :][:width] = 255 - pixels.T
    ink /= 255
    return np.ascontiguousarray(sliding_window_view(ink.ravel(), PATCH * height)[:: FRAME * height])


def forward(weights: Mapping[str, Array], inputs: Array) -> tuple[Array, list[tuple[Array, Array]]]:
    """The outputs and, for training, what went into each layer and what came out."""
    state = np.maximum(inputs @ weights["w0"] + weights["b0"], 0)
    trace = [(inputs, state)]
    for layer, reach in enumerate(REACHES, start=1):
        around = np.zeros((len(state), 3, state.shape[1]), np.float32)
        around[reach:, 0], around[:, 1], around[:-reach, 2] = state[:-reach], state, state[reach:]
        inputs = around.reshape(len(state), -1)
        found = np.maximum(inputs @ weights[f"w{layer}"] + weights[f"b{layer}"], 0)
        trace.append((inputs, found))
        state = state + found
    outputs = state @ weights["w_out"] + weights["b_out"]
    return outputs, [*trace, (state, outputs)]


def log_probabilities(outputs: Array) -> Array:
    sizes = list(HEADS.values())
    shifted = outputs - np.maximum.reduceat(outputs, _STARTS[:-1], axis=1).repeat(sizes, axis=1)
    totals = np.add.reduceat(np.exp(shifted.clip(-30)), _STARTS[:-1], axis=1)
    return np.asarray(shifted - np.log(totals).repeat(sizes, axis=1), np.float32)


@cache
def _weights() -> dict[str, Array]:
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}
