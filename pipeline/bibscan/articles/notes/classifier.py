"""The linear SVM that tells bibliographic notes from others."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from bibscan.records.base import Record

Features = Mapping[str, float]

_GROUPS = {"local": "whole", "global": "whole", "outline": "outlines"}
_LENGTHS = {"whole": 0.3, "words": 2.0, "outlines": 1.5}  # by cross-validation
_COST = 1.0
_SMALLEST = 0.002  # of the weights that a model keeps


class Classifier(Record, frozen=True):
    weights: dict[str, float]
    bias: float

    def margin(self, features: Features) -> float:
        """Above zero for a bibliographic note."""
        return self.bias + sum(self.weights.get(name, 0.0) * value for name, value in features.items())


def weighted(names: set[str]) -> dict[str, float]:
    """Words and outlines have a fixed length each, so that they do not drown the few other features."""
    groups = {name: _GROUPS.get(name.partition(" ")[0], "words") for name in sorted(names)}
    sizes = Counter(groups.values())
    return {
        name: _LENGTHS[group] / (1 if group == "whole" else math.sqrt(sizes[group]))
        for name, group in groups.items()
    }


def train_classifier(notes: Sequence[Features], bibliographic: Sequence[bool]) -> Classifier:
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.svm import LinearSVC

    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(notes)
    matrix.indices, matrix.indptr = matrix.indices.astype("int32"), matrix.indptr.astype("int32")
    machine = LinearSVC(C=_COST, random_state=0, max_iter=5000).fit(matrix, bibliographic)
    weights = zip(vectorizer.feature_names_, machine.coef_[0].tolist(), strict=True)
    kept = {name: round(weight, 4) for name, weight in weights if abs(weight) >= _SMALLEST}
    return Classifier(kept, float(machine.intercept_[0]))
