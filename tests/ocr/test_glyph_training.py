import numpy as np
import pytest

from bibscan.ocr.glyphs.network import patches
from support.faces import FACES
from training.glyph_network import initial_weights, loss_and_gradients
from training.specimens import specimen


def test_backpropagation_gives_the_slope_of_the_loss():
    rng, (strip, labels) = np.random.default_rng(0), specimen(0, FACES)
    inputs, weights = patches(strip)[:80], initial_weights(rng, width=12)
    _, gradients = loss_and_gradients(weights, inputs, labels[:80])
    for name, gradient in gradients.items():
        step = 2e-3 * gradient / np.linalg.norm(gradient)
        up, down = (
            loss_and_gradients(weights | {name: weights[name] + sign * step}, inputs, labels[:80])[0]
            for sign in (1, -1)
        )
        assert (up - down) / 2 == pytest.approx(np.vdot(gradient, step), rel=0.15), name
