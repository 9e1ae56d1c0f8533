"""Reference lists that numbers or keys cut up."""

import re
from dataclasses import dataclass

from bibscan.articles.citations.works import KEY

_LABEL = re.compile(rf"(?<!\S)(?:{KEY})")
_SKIPPED = 3  # numbers that may be missing or misread in a row


@dataclass(frozen=True)
class _Run:
    merit: float
    start: int  # of its last label
    before: "_Run | None"


def numbered_starts(text: str) -> list[int]:
    """Nothing unless the list opens with a label."""
    labels = list(_LABEL.finditer(text))
    if not labels or text[: labels[0].start()].strip():
        return []
    first = labels[0]
    labels = [label for label in labels if _form(label) == _form(first)]
    opening_lines = [label for label in labels if label is first or _opens_line(text, label.start())]
    if not _value(first).isdecimal():
        return [label.start() for label in (opening_lines if len(opening_lines) > 1 else labels)]
    if len(_value(first)) == 4:
        return []
    by_lines, anywhere = _counting(opening_lines), _counting(labels)
    return by_lines if 2 * len(by_lines) > len(anywhere) else anywhere


def _counting(labels: list[re.Match[str]]) -> list[int]:
    """The longest run of labels that counts upwards from the first, so that "vol.\\n12." is none."""
    runs = {int(_value(labels[0])): _Run(0.0, labels[0].start(), None)}  # the best that ends in each number
    for label in labels[1:]:
        if not _value(label).isdecimal():
            continue
        number = int(_value(label))
        before = max(
            (runs[n] for n in range(number - _SKIPPED, number) if n in runs),
            key=lambda run: run.merit,
            default=None,
        )
        if before is not None:
            following = label.string[label.end() : label.end() + 12].lstrip()[:1]
            merit = before.merit + (1.0 if following.isalpha() else 0.5) + 0.1 * (number - 1 in runs)
            if number not in runs or merit >= runs[number].merit:
                runs[number] = _Run(merit, label.start(), before)
    run: _Run | None = max(runs.values(), key=lambda run: run.merit)
    starts = []
    while run is not None:
        starts.append(run.start)
        run = run.before
    return starts[::-1]


def _value(label: re.Match[str]) -> str:
    return label["bracketed"] or label["number"]


def _form(label: re.Match[str]) -> str:
    return re.sub(r"[^\[\]().]", "", label[0]) if label["number"] else "[]"


def _opens_line(text: str, at: int) -> bool:
    return text[max(at - 12, 0) : at].rstrip(" \t").endswith(("\n", "\f"))
