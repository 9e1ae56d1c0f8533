"""A profile's rule files, or the one file that stands in for them as a model."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from math import copysign
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.profile import Profile
from bibscan.segment.learning.modelfile import method_of
from bibscan.segment.mln.language.parser import parse
from bibscan.segment.mln.language.statements import Rule, Statement


@dataclass(frozen=True)
class Rulebook:
    profile: Profile
    texts: Mapping[str, str]  # by path
    statements: tuple[Statement, ...]

    @staticmethod
    def load(profile: Profile, model: Path | None = None) -> Rulebook:
        if model and (method := method_of(model)):
            raise UsageError(f"{model}: this model is for {method}; mln takes a rule file")
        paths = [model] if model else list(profile.files("*.mln").values())
        if not paths:
            raise UsageError(f"{profile.folders[0]}: the profile has no rule files (*.mln)")
        return Rulebook.of(profile, {str(path): read_text(path) for path in paths})

    @staticmethod
    def of(profile: Profile, texts: Mapping[str, str]) -> Rulebook:
        texts = {file: unicodedata.normalize("NFC", text) for file, text in texts.items()}
        return Rulebook(profile, texts, tuple(item for file in texts for item in parse(texts[file], file)))

    @property
    def rules(self) -> list[Rule]:
        return [statement for statement in self.statements if isinstance(statement, Rule)]

    def uniform(self) -> str:
        """One rule file in which all soft rules weigh 1. Each keeps its sign."""
        weights = {rule: copysign(1, rule.weight) for rule in self.rules if rule.weight}
        return self.reweighted(weights, "uniform weights")

    def reweighted(self, weights: Mapping[Rule, float], remark: str) -> str:
        """One rule file with all statements and comments as they are, but for these weights."""
        parts = [
            f"// The rules of the profile {self.profile.name}, with {remark}. Word lists stay in the profile."
        ]
        for file, text in self.texts.items():
            for rule in reversed(self.rules):
                if rule.file == file and rule in weights:
                    start, end = rule.weight_at
                    text = f"{text[:start]}{round(weights[rule], 2) + 0:g}{text[end:]}"
            parts.append(f"// ---- {Path(file).name} ----\n\n{text.strip()}")
        return "\n\n".join(parts) + "\n"
