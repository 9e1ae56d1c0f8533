"""What each rule does in a corpus."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.grounding.batch import in_parts
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.network import Network, ground, ground_clauses, sites_of
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.expectation import chain_breaches
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Tokens


@dataclass
class Usage:
    program: Program
    entries: int = 0
    fired: Counter[Rule] = field(default_factory=Counter)  # in how many entries its evidence holds
    broken: Counter[Rule] = field(default_factory=Counter)  # how often the best labellings break it
    lawless: dict[Rule, list[str]] = field(default_factory=dict)  # the entries that break a hard rule

    def add(self, tokens: Tokens, facts: Facts) -> None:
        self.entries += len(tokens.entries)
        for _, (evidence, network) in in_parts(self.program, tokens, facts, lambda it: (it, ground(it))):
            self.fired.update({rule: int(where.sum()) for rule, where in self._firing(network).items()})
            self._count_breaches(evidence, network)

    def _firing(self, network: Network) -> dict[Rule, Bools]:
        routes = self.program.routes
        firing: defaultdict[Rule, Bools] = defaultdict(
            lambda: np.zeros(len(network.tokens.entries), np.bool_)
        )
        for factors, situations in network.with_situations(routes):
            sites = sites_of(factors)
            for rule, site in {(factor.rule, factor.site) for factor in factors}:
                firing[rule][
                    network.entry_of_step[situations.counts[sites[site], situations.of_step] > 0]
                ] = True
        for bar in routes.bars:
            firing[bar.rule][:] = True
        for clauses in network.general:
            firing[clauses.clause.rule][network.entry_of_step[clauses.steps]] = True
        return firing

    def _count_breaches(self, evidence: Evidence, network: Network) -> None:
        routes = self.program.routes
        solution = solve(network, Scores(self.program), Bias(), sweeps=1)
        moves, steps = network.moves_of(solution.labels, solution.types), np.arange(len(solution.labels))
        counts = [*chain_breaches(routes, network, steps, moves, np.ones(len(steps)))]
        counts += [(it.clause.rule, it.broken_by(moves).sum()) for it in network.general]
        for rule, count in counts:
            self.broken[rule] += 0 if rule.weight is None else round(count)
        hard = [it for it in routes.clauses if it.rule.weight is None and solution.breaks_hard_rule.any()]
        for clauses in ground_clauses(hard, evidence):
            broken, rule = clauses.steps[clauses.broken_by(moves)], clauses.clause.rule
            self.broken[rule] += len(broken)
            for entry in np.unique(network.entry_of_step[broken]).tolist():
                self.lawless.setdefault(rule, []).append(network.tokens.entries[entry].id)
