"""`cite` and `notes`: accuracy on the evaluation data, speed, and growth with the length of a text."""

import json
import tempfile
import time
from pathlib import Path

from benchmarks.scoring import bibscan, data_parser, print_table, score
from bibscan.articles.citations.finder import CitationFinder
from bibscan.profile import Profile

CITATION_FIGURES = ("citation_f1", "surname_f1", "matching_f1", "reference_f1")
# Labels that BILBO and the generic profile can share. BILBO does not tell pages from volumes.
GENERIC = {
    "surname": "person",
    "forename": "person",
    "namelink": "person",
    "author": "person",
    "editor": "person",
}
GENERIC |= {"translator": "person", "booktitle": "container", "place": "location"}
COMMON = "person,title,container,date,location,publisher"


def read(path):
    return [json.loads(line) for line in path.read_text("utf-8").split("\n") if line]


def written(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records), "utf-8")
    return path


def cpu_seconds(finder, texts):
    began = time.process_time()
    for text in texts:
        finder.find(text)
    return time.process_time() - began


def citations(data, folder):
    gold = data / "articles" / "articles.jsonl"
    articles = read(gold)
    starts = [article["references"][0][0] for article in articles]
    unbroken = [
        article | {"text": article["text"][:start] + article["text"][start:].replace("\n", " ")}
        for article, start in zip(articles, starts, strict=True)
    ]
    rows = []
    for name, given in (
        ("as given", gold),
        ("each list as one line", written(folder / "unbroken.jsonl", unbroken)),
    ):
        (folder / "found.jsonl").write_text(bibscan("cite", given), "utf-8")
        figures = score(data, gold, folder / "found.jsonl", scorer="score_citations.py")
        rows.append([name, *(figures[figure] for figure in CITATION_FIGURES)])
    print_table(["articles", *CITATION_FIGURES], rows)

    finder = CitationFinder(Profile.load("article"))
    seconds = cpu_seconds(finder, [article["text"] for article in articles])
    print(f"\n{len(articles) / seconds:.1f} articles a CPU second\n")
    bodies = [
        article["text"][:start].rpartition("References")[0]
        for article, start in zip(articles, starts, strict=True)
    ]
    lists = [article["text"][start:] for article, start in zip(articles, starts, strict=True)]
    rows = []
    for copies in (1, 2, 4):
        book = "".join(bodies) * copies + "References\n" + "\n".join(each.strip() for each in lists * copies)
        rows.append([f"{len(book):,}", cpu_seconds(finder, [book]) / len(book) * 1e6])
    print_table(["characters in one text with one list", "CPU seconds a million"], rows)


def reference_f1(gold, found):
    def extents(notes):
        return {
            (note["id"], start + len(text) - len(text.lstrip("([«“ ")), start + len(text.rstrip(" .,;:)]»”")))
            for note in notes
            for start, end in note.get("references", ())
            for text in [note["text"][start:end]]
        }

    expected, got = extents(gold), extents(found)
    return 200 * len(expected & got) / (len(expected) + len(got))


def in_generic_labels(notes):
    return [
        note | {"spans": [[a, b, GENERIC.get(label, label)] for a, b, label in note["spans"]]}
        for note in notes
    ]


def notes(data, folder):
    gold = data / "notes" / "test.jsonl"
    bibscan("train", data / "notes" / "train.jsonl", "--method", "notes", "--out", folder / "bilbo.model")
    mapped = written(folder / "mapped.jsonl", in_generic_labels(read(gold)))
    rows = []
    for name, options in (("trained on BILBO", ["--model", folder / "bilbo.model"]), ("default", [])):
        found = folder / "notes.jsonl"
        found.write_text(bibscan("notes", gold, *options), "utf-8")
        own = score(data, gold, found, "--strict")
        common = score(
            data, mapped, written(folder / "common.jsonl", in_generic_labels(read(found))), "--fields", COMMON
        )
        extents = reference_f1(read(gold), read(found))
        accuracy = own["word_accuracy"] if options else "other labels"
        rows.append(
            [
                name,
                own["bibliographic_accuracy"],
                accuracy,
                common["word_accuracy"],
                extents,
                own["family_exact"],
            ]
        )
    header = [
        "bibliographic_accuracy",
        "word_accuracy",
        "the same, common fields",
        "whole references, F1",
        "family_exact",
    ]
    print_table(["model", *header], rows)


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("--only", choices=("cite", "notes"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        for name, measure in (("cite", citations), ("notes", notes)):
            if arguments.only in (None, name):
                measure(arguments.data, Path(temporary))
                print()
