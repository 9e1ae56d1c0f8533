from itertools import pairwise, product

import numpy as np
import pytest

from bibscan.segment.learning.chain import Chain

STATES = 3


def random_chain(seed, with_kinds):
    rng = np.random.default_rng(seed)
    offsets = np.cumsum([0, *rng.integers(0, 6, 70)])  # more entries than go in one batch, some empty
    emissions = rng.normal(0, 2, (offsets[-1], STATES)).astype(np.float32)
    transitions = rng.normal(0, 2, (4, STATES, STATES)).astype(np.float32)
    if with_kinds:
        return Chain(offsets, emissions, transitions, rng.integers(0, 4, offsets[-1]))
    return Chain(offsets, emissions, transitions[0])


def all_paths(chain, start, end):
    paths = list(product(range(STATES), repeat=end - start))

    def score(path):
        moves = (
            (chain.transitions if chain.kinds is None else chain.transitions[chain.kinds[token]])[move]
            for token, move in enumerate(pairwise(path), start=start + 1)
        )
        return sum(moves) + sum(
            chain.emissions[token, state] for token, state in enumerate(path, start=start)
        )

    weights = np.exp([score(path) for path in paths], dtype=float)
    return paths, weights / weights.sum()


@pytest.mark.parametrize("with_kinds", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_best_path_and_marginals_agree_with_brute_force(seed, with_kinds):
    chain = random_chain(seed, with_kinds)
    posterior = chain.posterior()
    states, confidence = chain.best(posterior)
    for entry, (start, end) in enumerate(pairwise(chain.offsets)):
        paths, probabilities = all_paths(chain, start, end)
        marginals = np.zeros((end - start, STATES))
        for path, probability in zip(paths, probabilities, strict=True):
            marginals[range(end - start), path] += probability
        assert tuple(states[start:end]) == paths[probabilities.argmax()]
        assert confidence[entry] == pytest.approx(probabilities.max(), abs=1e-4)
        np.testing.assert_allclose(posterior.marginals[start:end], marginals, atol=1e-4)


def test_expected_transitions_agree_with_brute_force():
    chain = random_chain(5, with_kinds=False)
    expected = np.zeros((STATES, STATES))
    for start, end in pairwise(chain.offsets):
        for path, probability in zip(*all_paths(chain, start, end), strict=True):
            for move in pairwise(path):
                expected[move] += probability
    np.testing.assert_allclose(chain.posterior(count_moves=True).moves, expected, atol=1e-3)


def test_a_long_entry_with_extreme_scores_keeps_finite_probabilities():
    rng = np.random.default_rng(0)
    emissions, transitions = (
        rng.normal(0, 300, (rows, STATES)).astype(np.float32) for rows in (3000, STATES)
    )
    marginals = Chain(np.array([0, 3000]), emissions, transitions).posterior().marginals
    np.testing.assert_allclose(marginals.sum(axis=1), 1, atol=1e-4)
