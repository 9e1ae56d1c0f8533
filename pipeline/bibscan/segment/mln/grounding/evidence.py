"""The truth of each evidence predicate in a batch, worked out when it is first asked for."""

import re

import numpy as np

from bibscan.records.page import Style
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.vocabulary import EXISTS, SOMEWHERE, SPELT, Sort
from bibscan.segment.mln.grounding.bindings import row_keys
from bibscan.segment.mln.grounding.matching import Finder
from bibscan.segment.mln.grounding.search import Search
from bibscan.segment.mln.language.formulas import Term, Text, Variable
from bibscan.segment.tokens import Bools, Ints, Tokens

_STYLES: dict[str, Style] = {"IsItalic": "italic", "IsSmallCaps": "smallcaps", "IsBold": "bold"}


class Evidence:
    def __init__(self, program: Program, tokens: Tokens, facts: Facts) -> None:
        self.program = program
        self.tokens = tokens
        self._facts = facts
        self._finder = Finder(tokens, program.lexicon)
        self._cues: dict[tuple[Term, ...], Bools] = {}
        self._relations: dict[str, Ints] = {}
        self._neighbours: dict[int, Bools] = {}

    @property
    def search(self) -> Search:
        """Not kept, since a cycle would hold the batch's arrays while the garbage collector is paused."""
        return Search(self)

    def is_cue(self, name: str) -> bool:
        signature = self.program.vocabulary.signatures.get(name)
        return signature is not None and signature.is_cue

    def is_about_entry(self, name: str) -> bool:
        return self.program.vocabulary.signatures[name].sorts == (Sort.ENTRY,)

    def entries_where(self, name: str) -> Bools:
        return np.bincount(self.relation(name)[:, 0], minlength=len(self.tokens.entries)) > 0

    def cue(self, name: str, *parameters: Term) -> Bools:
        """One value for each token."""
        key = (name, *parameters)
        if key not in self._cues:
            self._cues[key] = self._with_parameter(name, parameters[0]) if parameters else self._plain(name)
        return self._cues[key]

    def has_neighbour(self, offset: int) -> Bools:
        """For each token, whether the one at that offset is in the same entry."""
        if offset not in self._neighbours:
            position = self.tokens.position + offset
            self._neighbours[offset] = (position >= 0) & (position < self.tokens.lengths[self.tokens.entry])
        return self._neighbours[offset]

    def relation(self, name: str) -> Ints:
        """One row for each true atom."""
        if name not in self._relations:
            tokens = self.tokens
            if name == "Token":
                self._relations[name] = np.column_stack([tokens.word, tokens.position, tokens.entry])
            else:
                rows = self._derived(name) if name in self.program.derivations else self._given(name)
                self._relations[name] = rows[np.unique(row_keys(rows), return_index=True)[1]]
        return self._relations[name]

    def _plain(self, name: str) -> Bools:
        tokens = self.tokens
        if declaration := self.program.vocabulary.declarations.get(name):
            if declaration.kind == "delimiter":
                return self.cue("FollowedBy", name)
            masks = self._finder.find(declaration.kind, self.program.matchers[declaration])
            self._cues.update({(declaration.name + suffix,): mask for suffix, mask in masks.items()})
            return self._cues[name,]
        if name in _STYLES:
            return tokens.styled(_STYLES[name])
        if name in ("First", "Last"):
            return np.roll(np.equal(tokens.position, 0), 0 if name == "First" else -1)
        if name in self.program.vocabulary.facts and name in self._facts.cues:
            return self._facts.cues[name]
        mask: Bools = np.full(len(tokens), name == EXISTS)
        if name in self.program.vocabulary.facts:
            entry, position = self._given(name).T
            mask[tokens.offsets[entry] + position] = True
        for derivation in self.program.derivations.get(name, ()):
            pattern, (_, at) = derivation.pattern, derivation.terms
            if pattern.is_local and isinstance(at, Variable):
                mask |= np.roll(self.search.tokens_where(pattern), at.offset)
            else:
                entry, position = map(self.search.find(pattern).values, derivation.terms)
                mask[tokens.offsets[entry] + position] = True
        return mask

    def _with_parameter(self, name: str, parameter: Term) -> Bools:
        tokens = self.tokens
        if name == SPELT:
            assert isinstance(parameter, Text)
            known = parameter.value in tokens.words
            return np.asarray(tokens.word == (tokens.words.index(parameter.value) if known else -1))
        if name in ("FollowedBy", "PrecededBy"):
            matching = self._finder.delimiters(self._delimiter_patterns(parameter))
            return matching[tokens.after if name == "FollowedBy" else tokens.before]
        # Each entry is a run of false values and a run of true ones, in one order or the other.
        starts, stops = tokens.offsets[:-1], tokens.offsets[1:]
        found = np.concatenate([[-1], np.flatnonzero(self.cue(str(parameter))), [len(tokens)]])
        first, last = found[np.searchsorted(found, starts)], found[np.searchsorted(found, stops) - 1]
        if name == SOMEWHERE:
            return np.repeat(first < stops, tokens.lengths)
        turn = np.maximum(last, starts) if name == "Later" else np.minimum(first + 1, stops)
        values = np.tile([name == "Later", name != "Later"], len(starts))
        return np.repeat(values, np.column_stack([turn - starts, stops - turn]).ravel())

    def _delimiter_patterns(self, delimiter: Term) -> tuple[re.Pattern[str], ...]:
        if isinstance(delimiter, Text):
            return (re.compile(re.escape(delimiter.value)),)
        return self.program.matchers[self.program.vocabulary.declarations[str(delimiter)]].patterns

    def _given(self, name: str) -> Ints:
        arity = len(self.program.vocabulary.signatures[name].sorts)
        rows = self._facts.relations.get(name, np.empty((0, arity), np.int64))
        if name in self._facts.cues or (rows.size and rows.shape[1:] != (arity,)):
            raise self.program.vocabulary.facts[name].error(
                f"the evidence stage gives {name} other arguments"
            )
        return rows.reshape(-1, arity)

    def _derived(self, name: str) -> Ints:
        parts = [np.empty((0, len(self.program.vocabulary.signatures[name].sorts)), np.int64)]
        for derivation in self.program.derivations[name]:
            found = self.search.find(derivation.pattern)
            parts.append(np.column_stack([found.values(term) for term in derivation.terms]))
        return np.concatenate(parts)
