"""Trains the glyph network from nothing but fonts, and writes its weights into the package.

PYTHONPATH=tests .venv/bin/python -m training.glyph_network
"""

import sys

import numpy as np

from bibscan.ocr.glyphs import network
from bibscan.ocr.glyphs.network import FRAME, OUTPUTS, PATCH, REACHES
from bibscan.ocr.glyphs.traits import HEADS
from bibscan.ocr.strips import HEIGHT
from training.specimens import UNKNOWN, specimen

LINES = 16000
STEPS = 24000
WIDTH = 144
CUTS, CUT = 16, 64  # a step learns from so many stretches of so many frames
RATE, DECAY = 2.5e-3, 0.03
IMPORTANCE = np.array([1, 1, 1, 1, 0.4, 0.6, 0.3, 0.7], np.float32)  # of each head


def initial_weights(random, width=WIDTH):
    sizes = {"0": (PATCH * HEIGHT, width), "_out": (width, sum(HEADS.values()))}
    sizes |= {str(layer + 1): (3 * width, width) for layer in range(len(REACHES))}
    weights = {f"w{name}": random.standard_normal(size) / size[0] ** 0.5 for name, size in sizes.items()}
    weights |= {f"b{name}": np.zeros(size[1]) for name, size in sizes.items()}
    return {name: value.astype(np.float32) for name, value in weights.items()}


def loss_and_gradients(weights, inputs, labels):
    """Cross-entropy over all heads, and its gradient by backpropagation."""
    outputs, trace = network.forward(weights, inputs)
    scores = network.log_probabilities(outputs)
    share = (labels != UNKNOWN) * IMPORTANCE / len(labels)
    right = np.arange(len(labels))[:, None], labels.clip(0) + [head.start for head in OUTPUTS.values()]
    error = np.exp(scores.clip(-20))
    error[right] -= 1
    error *= share.repeat(list(HEADS.values()), axis=1)
    gradients = {"w_out": trace[-1][0].T @ error, "b_out": error.sum(axis=0)}
    state = error @ weights["w_out"].T
    for layer in reversed(range(len(REACHES) + 1)):
        given, found = trace[layer]
        error = state * (found > 0)
        gradients |= {f"w{layer}": given.T @ error, f"b{layer}": error.sum(axis=0)}
        if layer:
            reach, around = REACHES[layer - 1], (error @ weights[f"w{layer}"].T).reshape(len(state), 3, -1)
            state += around[:, 1]
            state[:-reach] += around[reach:, 0]
            state[reach:] += around[:-reach, 2]
    return float(-(scores[right] * share).sum()), gradients


def _batch(specimens, random):
    pixels, labels = [], []
    for index in random.integers(len(specimens), size=CUTS):
        strip, traits = specimens[index]
        start = random.integers(len(traits) - CUT)
        # A pixel to either side is as good a specimen, under the same labels.
        left = max(start * FRAME + random.integers(-1, 2), 0)
        pixels.append(strip[:, left : left + CUT * FRAME])
        labels.append(traits[start : start + CUT])
    return network.patches(np.hstack(pixels)), np.vstack(labels)


def train(specimens, steps=STEPS):
    """AdamW, with a rate that rises briefly and then falls to nothing."""
    random = np.random.default_rng(0)
    weights = initial_weights(random)
    means, squares = ({name: np.zeros_like(value) for name, value in weights.items()} for _ in range(2))
    losses = []
    for step in range(1, steps + 1):
        loss, gradients = loss_and_gradients(weights, *_batch(specimens, random))
        rate = RATE * min(step / 300, 1 - step / steps)
        for name, gradient in gradients.items():
            means[name] += 0.1 * (gradient - means[name])
            squares[name] += 0.01 * (gradient**2 + 1e-16 - squares[name])
            weights[name] -= rate * (means[name] / np.sqrt(squares[name]) + DECAY * weights[name])
        losses.append(loss)
        if step % 1000 == 0:
            print(f"step {step} of {steps}: loss {np.mean(losses[-1000:]):.3f}", file=sys.stderr)
    return weights


def save(weights, path=network.WEIGHTS):
    np.savez_compressed(path, **{name: value.astype(np.float16) for name, value in weights.items()})


if __name__ == "__main__":
    save(train([specimen(seed) for seed in range(LINES)]))
