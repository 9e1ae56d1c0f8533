"""A learning curve: how a method's scores grow with the number of entries that it is trained on."""

import io
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from matplotlib.figure import Figure

from bibscan.evaluation.measures import Comparison, Measures
from bibscan.evaluation.runs import Setup
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.methods import method_named

PLOT_FORMATS = ("png", "svg", "pdf")

_SHARES = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1)
_PLOTTED_FIELDS = 8


def held_out(entries: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Two thirds to train on and one to test on."""
    return [entry for index, entry in enumerate(entries) if index % 3], list(entries[::3])


def learning_curve(
    training: Sequence[Entry], gold: Sequence[Entry], labels: Sequence[str], profile: Profile, method: str
) -> Iterator[tuple[int, Measures]]:
    """Each training set holds the one before it."""
    shuffled = Random(0).sample(training, len(training))
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        for size in sorted({max(round(share * len(training)), 1) for share in _SHARES}):
            model.write_bytes(method_named(method).train(shuffled[:size], profile))
            run = Setup(method, profile, method, model).run(gold)
            yield size, Comparison(gold, run.entries, labels).measures()


def plot(curve: dict[int, Measures], method: str, form: str) -> bytes:
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    sizes, points = list(curve), list(curve.values())
    scores = points[0].fields.by_label
    for label in sorted(scores, key=lambda label: -scores[label].actual)[:_PLOTTED_FIELDS]:
        shown = label.replace("$", r"\$")  # which would open a formula
        axes.plot(sizes, [point.fields.by_label[label].f1 for point in points], linewidth=1, label=shown)
    axes.plot(sizes, [point.fields.macro_f1 for point in points], "ko-", linewidth=2, label="macro F1")
    axes.plot(sizes, [point.whole_entry for point in points], "ks--", linewidth=2, label="whole entries")
    axes.set(
        title=f"Learning curve of {method}", xlabel="training entries", ylabel="exact field match, F1 in %"
    )
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    content = io.BytesIO()
    figure.savefig(content, format=form, dpi=150)
    return content.getvalue()
