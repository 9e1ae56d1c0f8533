"""The linear SVM that tells bibliographic notes from others."""

import math
from collections.abc import Mapping, Sequence

from bibscan.records.base import Record

Features = Mapping[str, float]

_COST = 1.0
_SMALLEST = 0.002  # of the weights that a model keeps


class Classifier(Record, frozen=True):
    weights: dict[str, float]
    bias: float

    def margin(self, features: Features) -> float:
        """Above zero for a bibliographic note."""
        return self.bias + sum(self.weights.get(name, 0.0) * value for name, value in features.items())


def weighted(names: set[str]) -> dict[str, float]:
    """The many words share one unit of length, so that they do not drown the few other features."""
    share = 1 / math.sqrt(len(names))
    return {name: 0.3 if name.startswith(("local", "global")) else 2 * share for name in sorted(names)}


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
