"""The outcome of `bibscan evaluate`, for the terminal."""

from collections import Counter
from collections.abc import Iterator

from bibscan.cli.tables import counted, table
from bibscan.evaluation.measures import ERROR_TYPES, Measures, Score
from bibscan.evaluation.outcome import Change, Outcome
from bibscan.evaluation.significance import TRIALS

Rows = list[list[str | int]]


def outcome_text(outcome: Outcome) -> str:
    return "\n\n".join(_sections(outcome))


def curve_text(curve: dict[int, Measures]) -> str:
    rows: Rows = [
        [size, *_shares(it.fields.macro_f1, it.fields.micro.f1, it.tokens.micro.f1, it.whole_entry)]
        for size, it in curve.items()
    ]
    return table(("trained on", "field macro F1", "field micro F1", "token F1", "whole entry"), rows)


def _sections(outcome: Outcome) -> Iterator[str]:
    for run in outcome.runs:
        if run.measures:
            yield f"== {run.name}: {counted(run.measures.entries, 'entry', 'entries')}"
            yield from _measures(run.measures)
    if outcome.changes is not None:
        yield f"== From {outcome.runs[0].name} (-) to {outcome.runs[1].name} (+)"
        yield from map(_change, outcome.changes)
        verdicts = Counter(change.verdict for change in outcome.changes)
        judged = f": {verdicts['mended']} mended, {verdicts['broken']} broken" if outcome.differences else ""
        yield f"{counted(len(outcome.changes), 'entry', 'entries')} changed{judged}."
    if outcome.differences:
        rows = [
            [name, *_shares(it.first, it.second), f"{it.p:.4f}"] for name, it in outcome.differences.items()
        ]
        yield f"Approximate randomisation, {TRIALS:,} trials\n" + table(("", "first", "second", "p"), rows)


def _measures(measures: Measures) -> Iterator[str]:
    fields, tokens = measures.fields, measures.tokens
    rows = [_row(label, score, tokens.by_label[label]) for label, score in fields.by_label.items()]
    rows.append(_row("micro average", fields.micro, tokens.micro))
    rows.append(["macro average", "", "", "", *_shares(fields.macro_f1), "", "", *_shares(tokens.macro_f1)])
    yield table(("", "fields", "field P", "    R", "   F1", "token P", "    R", "   F1"), rows)
    shares = {
        "Whole entries right": measures.whole_entry,
        "Types right": measures.type_accuracy,
        "Wrong entries that lie among the least confident tenth": measures.wrong_among_least_confident,
    }
    yield "\n".join(f"{name}: {share:.1f}%" for name, share in shares.items() if share is not None)
    confusion: Rows = [[actual, *assigned.values()] for actual, assigned in measures.confusion.items()]
    heads = ("", *(label[:6] for label in measures.confusion))
    yield "Tokens by their actual field (rows) and the assigned one\n" + table(heads, confusion)
    errors: Rows = [[label, *counts.values()] for label, counts in measures.error_types.items()]
    errors.append(
        ["all", *(sum(counts[kind] for counts in measures.error_types.values()) for kind in ERROR_TYPES)]
    )
    legend = "Fields by error type: I too short, II too long, III another overlap, IV no overlap\n"
    yield legend + table(("", *ERROR_TYPES), errors)


def _row(name: str, field: Score, token: Score) -> list[str | int]:
    return [
        name,
        field.actual,
        *(it for score in (field, token) for it in _shares(score.precision, score.recall, score.f1)),
    ]


def _change(change: Change) -> str:
    sides = (("-", change.first), ("+", change.second))
    lines = [f"  {sign} {label}: {text}" for sign, fields in sides for label, text in fields]
    return "\n".join([f"{change.id} ({change.verdict}) {change.text}".lstrip(), *lines])


def _shares(*shares: float) -> list[str]:
    return [f"{share:5.1f}" for share in shares]
