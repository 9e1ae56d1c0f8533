"""The ta rules alone, with each kind of joint inference, and with uniform and learned weights."""

import json
import random
import tempfile
from pathlib import Path

import msgspec

from benchmarks.scoring import PAPER_FIELDS, bibscan, data_parser, print_table, score
from bibscan.records.entry import Entry
from bibscan.segment.labelling import token_labels
from bibscan.segment.tokens import tokenize
from support.invented import invented_entries

SETS = ("finereader", "assorted", "typeset")
CATALOGUED = 0.21  # the share of entries for which the paper found a record in WorldCat


def main():
    data = data_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        files = {name: data / "ta" / f"{name}.jsonl" for name in SETS} | {
            "invented": folder / "invented.jsonl"
        }
        files["invented"].write_bytes(
            msgspec.json.Encoder().encode_lines(invented_entries(6000, per_volume=1000))
        )
        rows = [
            [name, *figures(data, files, options, folder)]
            for name, options in variants(files, folder).items()
        ]
    print_table(["", *files, "wrong", "of them in the least confident 10%"], rows)


def variants(files, folder):
    """For each row, the options for each set."""
    catalogue, uniform = folder / "catalogue.json", folder / "uniform.mln"
    catalogue.write_text(
        json.dumps([record for file in files.values() for record in catalogue_of(read(file))])
    )
    uniform.write_text(bibscan("rules", "uniform", "--profile", "ta"), "utf-8")
    for name, examples in {"real": ("finereader", "assorted"), "typeset": ("typeset",)}.items():
        bibscan(
            "train", *map(files.get, examples), "--method", "mln", "--profile", "ta", "--out", folder / name
        )
    alike = {
        "local": ["--joint", "none"],
        "field": ["--joint", "field"],
        "citation": ["--joint", "citation"],
        "catalogue": ["--joint", "catalogue", "--catalogue", catalogue],
        "field and citation (default)": [],
        "default, uniform weights": ["--model", uniform],
    }
    learned = {name: ["--model", folder / ("real" if name == "typeset" else "typeset")] for name in files}
    return {row: dict.fromkeys(files, options) for row, options in alike.items()} | {
        "default, learned weights": learned
    }


def figures(data, files, options, folder):
    cells, outcomes = [], []
    for name, gold in files.items():
        predicted = folder / "predicted.jsonl"
        predicted.write_text(
            bibscan("segment", gold, "--profile", "ta", "--method", "mln", *options[name]), "utf-8"
        )
        scores = score(data, gold, predicted, "--fields", PAPER_FIELDS)
        cells.append(" / ".join(f"{scores[it]:.1f}" for it in ("macro_f1", "whole_entry", "type_accuracy")))
        if name in SETS:
            outcomes += [
                (it.confidence, labels(it) != labels(true))
                for it, true in zip(read(predicted), read(gold), strict=True)
            ]
    outcomes.sort()
    wrong, caught = (
        sum(is_wrong for _, is_wrong in part) for part in (outcomes, outcomes[: len(outcomes) // 10])
    )
    return [*cells, wrong, f"{caught} ({caught / wrong:.0%})" if wrong else "-"]


def read(path):
    return msgspec.json.Decoder(Entry).decode_lines(path.read_bytes())


def labels(entry):
    return token_labels(tokenize([entry]), PAPER_FIELDS.split(","))[0].tolist()


def catalogue_of(entries):
    """No real catalogue is at hand, so this one is made from the labels of some entries."""
    for entry in random.Random(0).sample(entries, round(CATALOGUED * len(entries))):
        fields = {label: entry.text[start:end] for start, end, label in entry.spans}
        names = (name.partition(",") for name in fields.get("author", "").split("—"))
        yield {
            "title": fields["title"],
            "author": [{"family": family, "given": given} for family, _, given in names],
            "publisher-place": fields.get("location"),
            "issued": {"raw": fields.get("year")},
        }


if __name__ == "__main__":
    main()
