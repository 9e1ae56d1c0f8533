"""Works out how to move a page so that its lines are level and its margins plumb."""

from dataclasses import dataclass, field, replace

import numpy as np

from bibscan.preprocess.marks import Floats, Indices, Marks
from bibscan.preprocess.runs import Runs, find_runs

# Powers of x and y. Paper curls towards the binding, so lines bend far more than they fan out.
_BENDS = np.array([(across, down) for across in (1, 2, 3, 4) for down in (0, 1, 2)])
_LEANS = np.array([(0, 1), (1, 1), (0, 2), (1, 2)])

# In x-heights: less than this is not worth the blur of moving every pixel.
_SLIGHT_SKEW = 0.15
_SLIGHT_BEND = 0.4
_SLIGHT_LEAN = 0.4
_FEWEST_LINES = 12  # to tell a warp from chance


@dataclass(frozen=True)
class Straightening:
    """A turn, then a shift of each point up or down (`bend`), then one sideways (`lean`)."""

    angle: float = 0.0
    middle: tuple[float, float] = (0.0, 0.0)  # of the turned text
    reach: tuple[float, float] = (1.0, 1.0)  # half its width and height
    bend: Floats = field(default_factory=lambda: np.zeros(len(_BENDS)))
    lean: Floats = field(default_factory=lambda: np.zeros(len(_LEANS)))

    @property
    def warps(self) -> bool:
        return bool(self.bend.any() or self.lean.any())

    def apply(self, marks: Marks) -> Marks:
        x, y = _turned(marks.x, marks.y, self.angle)
        y = y - self.terms(x, y, _BENDS) @ self.bend
        return marks.moved(x - self.terms(x, y, _LEANS) @ self.lean, y)

    def undo(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        level_x, level_y = x, y
        for _ in range(6):
            x = level_x + self.terms(x, level_y, _LEANS) @ self.lean
        for _ in range(6):
            y = level_y + self.terms(x, y, _BENDS) @ self.bend
        return _turned(x, y, -self.angle)

    def terms(self, x: Floats, y: Floats, powers: Indices) -> Floats:
        """Beyond the text, where nothing was measured, the shifts grow no further."""
        across, down = (
            np.vander(np.clip((values - middle) / reach, -1.05, 1.05), 5, increasing=True)
            for values, middle, reach in zip((x, y), self.middle, self.reach, strict=True)
        )
        return np.asarray(across[:, powers[:, 0]] * down[:, powers[:, 1]])


def find_skew(marks: Marks, x_height: float) -> Straightening:
    runs = find_runs(marks, x_height, shortest=5)
    if len(runs.letters) < 15:
        return Straightening()
    x = runs.letters.x
    slope = _fit_baselines(runs, x[:, None], x_height)[0][0]
    return Straightening(float(np.arctan(slope)) if abs(slope) * np.ptp(x) > _SLIGHT_SKEW * x_height else 0)


def find_warp(marks: Marks, x_height: float, skew: Straightening) -> Straightening:
    runs = find_runs(skew.apply(marks), x_height, shortest=5)
    if np.sum(runs.length >= 12) < _FEWEST_LINES:
        return skew
    x, y = runs.letters.x, runs.letters.y
    middle = (x.min() + x.max()) / 2, (y.min() + y.max()) / 2
    warp = replace(skew, middle=middle, reach=(np.ptp(x) / 2 + x_height, np.ptp(y) / 2 + x_height))
    terms = warp.terms(x, y, _BENDS)
    bend, misfit = _fit_baselines(runs, terms, x_height)
    if np.percentile(np.abs(terms @ bend), 99) > _SLIGHT_BEND * x_height and (
        misfit < 0.95 * _fit_baselines(runs, x[:, None], x_height)[1]
    ):
        warp = replace(warp, bend=bend)
    return replace(warp, lean=_fit_margins(warp, warp.apply(marks), x_height))


def _turned(x: Floats, y: Floats, angle: float) -> tuple[Floats, Floats]:
    cos, sin = np.cos(angle), np.sin(angle)
    return cos * x + sin * y, cos * y - sin * x


def _fit_baselines(runs: Runs, terms: Floats, x_height: float) -> tuple[Floats, float]:
    """The mix of terms that the feet of each run's letters follow, and the share of feet that do not."""
    feet, weights = runs.letters.bottom, np.ones(len(terms))
    damping = 0.02 * np.eye(terms.shape[1])
    # Descenders lose their say step by step.
    for tolerance in (0.4, 0.2, 0.1, 0.06, 0.06):
        spread, offsets = terms - runs.mean(terms, weights), feet - runs.mean(feet, weights)
        mix = np.linalg.solve((spread.T * weights) @ spread + damping, (spread.T * weights) @ offsets)
        weights = 1 / (1 + ((offsets - spread @ mix) / (tolerance * x_height)) ** 2)
    return np.asarray(mix, float), float(1 - weights.mean())


def _fit_margins(warp: Straightening, marks: Marks, x_height: float) -> Floats:
    """The lean at which most lines begin, or end, right under others. Indents are measured from these."""
    runs = find_runs(marks, x_height, widest=2.0, shortest=18)
    none = np.zeros(len(_LEANS))
    if len(runs.first) < _FEWEST_LINES:
        return none
    letters, differences, gaps, apart = runs.letters, [], [], []
    for ends, x in ((runs.first, letters.left), (runs.last, letters.right)):
        ends = ends[:: len(ends) // 200 + 1]
        a, b = (ends[each] for each in np.triu_indices(len(ends), 1))
        close = np.abs(x[a] - x[b]) < x_height + 0.15 * np.abs(letters.y[a] - letters.y[b])
        a, b = a[close], b[close]
        terms = warp.terms(x, letters.y, _LEANS)
        differences.append(terms[a] - terms[b])
        gaps.append(x[a] - x[b])
        apart.append(np.abs(letters.y[a] - letters.y[b]))
    difference, gap, distance = np.concatenate(differences), np.concatenate(gaps), np.concatenate(apart)

    def agreement(lean: Floats, tolerance: float) -> Floats:
        return np.asarray(np.exp(-(((gap - difference @ lean) / (tolerance * x_height)) ** 2)))

    # Margins curve only where lines do.
    damping = np.diag([0.01, 0.01, 1, 1] if warp.bend.any() else [0.01, 0.01, 1e9, 1e9])
    # Near lines first: over a long way, a leaning margin would meet the next indent.
    lean: Floats = none
    for lines, tolerance in ((3, 0.8), (3, 0.4), (6, 0.4), (12, 0.3), (25, 0.3), (100, 0.3), (100, 0.2)):
        for _ in range(2):
            weighted = difference.T * (agreement(lean, tolerance) * (distance < 3 * lines * x_height))
            lean = np.linalg.solve(weighted @ difference + damping, weighted @ gap).astype(float)
    shift = np.abs(warp.terms(letters.x, letters.y, _LEANS) @ lean).max()
    before, after = agreement(none, 0.25).sum(), agreement(lean, 0.25).sum()
    return (
        lean if shift > _SLIGHT_LEAN * x_height and after > max(1.4 * before, 3 * len(runs.first)) else none
    )
