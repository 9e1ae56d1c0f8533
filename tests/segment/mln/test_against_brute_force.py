from random import Random

import numpy as np
import pytest

from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.network import ground
from bibscan.segment.mln.inference import compilation
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.tokens import tokenize
from support.markov import Judgement, program_of, random_rules, random_text


def compare(seed, general, tolerance, sweeps=1):
    random = Random(seed)
    rules, texts = random_rules(random, general), [random_text(random) for _ in range(3)]
    written = "\n".join(map(str, rules))
    program, tokens = program_of(written), tokenize(list(map(Entry, texts)))
    assert general or not program.routes.general, written
    network = ground(Evidence(program, tokens, Facts()))
    solution = solve(network, Scores(program), Bias(), sweeps)
    for entry, text in enumerate(texts):
        case, judged = f"{text}\n{written}", Judgement.of(rules, text)
        assert solution.breaks_hard_rule[entry] != judged.satisfiable, case
        if judged.satisfiable:
            steps = network.step_of_token[tokens.entry == entry]
            chosen = judged.index_of(solution.labels[steps], solution.types[entry])
            assert solution.proven[entry], case
            assert judged.scores[chosen] == pytest.approx(judged.scores.max(), abs=1e-4), case
            assert solution.score[entry] == pytest.approx(judged.scores.max(), abs=1e-4), case
            assert solution.marginals[steps, :-1] == pytest.approx(judged.marginals, abs=tolerance), case
            assert solution.confidence[entry] == pytest.approx(judged.probabilities[chosen], abs=tolerance), (
                case
            )
            by_type = np.bincount(judged.worlds.types, judged.probabilities)
            assert solution.type_marginals[entry] == pytest.approx(by_type, abs=tolerance), case


@pytest.mark.parametrize("seed", range(20))
def test_the_chain_solver_is_exact_uncompiled(seed, monkeypatch):
    monkeypatch.setattr(compilation, "SECONDS_TO_LOAD", np.inf)
    compare(seed, general=0, tolerance=1e-4)


@pytest.mark.parametrize("seed", range(20, 120))
def test_the_chain_solver_is_exact_compiled(seed, monkeypatch):
    monkeypatch.setattr(compilation, "SECONDS_TO_LOAD", 0)
    compare(seed, general=0, tolerance=1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_the_integer_program_finds_the_best_and_mcsat_the_marginals(seed):
    compare(seed, general=1 + seed % 2, tolerance=0.05, sweeps=20_000)
