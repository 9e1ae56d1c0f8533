"""The entries stage alone: real references set in many layouts and garbled as by OCR, and its speed."""

import json
import random
import re
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.scoring import data_parser, print_table
from bibscan.entries.stage import EntrySettings, split_volume
from bibscan.ocr.formats.reading import read_existing
from bibscan.profile import Profile
from bibscan.records.source import Source
from bibscan.records.volume import ReadPage
from support.invented import invented_entries
from support.misreading import misread
from support.ocr_files import write_volume
from support.page_setting import LeftHeading, set_pages
from support.typesetting import Heading, plain

SETS = ("anystyle", "grobid-test", "cora-test", "humanities-test", "bilbo-test")
LAYOUTS = {
    "hanging indent": ("", {"indent": "hanging"}),
    "first-line indent": ("", {"indent": "first"}),
    "space between": ("", {"indent": "none", "spacing": 0.4}),
    "nothing but line ends": ("", {"indent": "none"}),
    "hanging `12.`": ("{}. ", {"indent": "numbers"}),
    "hanging `[12]`": ("[{}] ", {"indent": "numbers", "spacing": 0.5}),
    "indented `12`": ("{} ", {"indent": "first"}),
    "flush `12.`": ("{}. ", {"indent": "none"}),
}
SYLLABLE = re.compile(r"(?<=[^\W\d][a-z][aeiou])(?=[bcdfgklmnprstvz][aeiou][a-z])")
HEADINGS = [(Heading, "{}"), (Heading, "<sc>{}</sc>"), (LeftHeading, "<b>{}</b>"), (LeftHeading, "<i>{}</i>")]
SUBJECTS = ["Printed sources", "General works", "Trade and shipping, 1500-1800", "Periodicals", "Law"]
VOLUMES = 8  # of each set in each layout


def references(data, name):
    for line in (data / "references" / f"{name}.jsonl").read_text("utf-8").splitlines():
        entry = json.loads(line)
        start = max((end for _, end, label in entry["spans"] if label == "number"), default=0)
        yield " ".join(entry["text"][start:].replace("<", "").split()).lstrip(".]) ")


def breakable(text):
    return " ".join(
        word if "/" in word or "<" in word else SYLLABLE.sub("\u00ad", word) for word in text.split()
    )


def volumes(texts, number, options, noise):
    """Each with its pages, and its entries and headings as printed."""
    for seed in range(VOLUMES):
        chance = random.Random(seed)
        count = chance.choice([12, 30, 80])
        first, start = chance.choice([1, 1, 95, 1980]), chance.randrange(len(texts) - count)
        printed = [number.format(first + at) + text for at, text in enumerate(texts[start : start + count])]
        kind, markup = chance.choice(HEADINGS)
        for at in sorted(chance.sample(range(count), count // 10), reverse=True):
            printed.insert(at, kind(markup.format(chance.choice(SUBJECTS))))
        columns = chance.choice([1, 2])
        design = {"columns": columns, "measure": 1900 // columns, "justified": seed % 3 > 0, "jitter": 3}
        design |= {
            "head": "Sources and Studies" * (seed % 4 < 3),
            "first_page": 7,
            "number_at_foot": seed % 2,
        }
        pages = set_pages([type(text)(breakable(text)) for text in printed], **design, **options)
        yield [misread(page, noise, seed) for page in pages], printed


def split(pages, settings):
    return split_volume("v", [ReadPage(str(at), str(at), page) for at, page in enumerate(pages)], settings)


def accuracy(data, settings):
    sets = [[text for text in references(data, name) if text] for name in SETS]
    for name, (number, options) in LAYOUTS.items():
        tally = Counter()
        for texts in sets:
            clean, noisy = (volumes(texts, number, options, noise) for noise in (0, 0.02))
            for (pages, printed), (garbled, _) in zip(clean, noisy, strict=True):
                truth = line_ranges(pages, printed)
                for kind, volume in (("clean", split(pages, settings)), ("noisy", split(garbled, settings))):
                    found = {
                        tuple(region[2:4] for region in entry.regions): entry for entry in volume.entries
                    }
                    tally[kind] += 2 * len(found.keys() & truth.keys())
                    tally[kind, "all"] += len(found) + len(truth)
                    if kind == "clean":
                        right = found.keys() & truth.keys()
                        tally["text"] += sum(found[lines].text == truth[lines] for lines in right)
                        tally["text", "all"] += len(right)
        yield name, *(100 * tally[kind] / tally[kind, "all"] for kind in ("clean", "noisy", "text"))


def line_ranges(pages, printed):
    """The text of each entry by its lines, found by counting letters and digits."""
    lines = (
        ((at, index), sum(map(str.isalnum, line.text)))
        for at, page in enumerate(pages)
        for index, line in enumerate(page.lines)
        if page.layout.blocks[line.block].column is not None
    )
    ranges, pending = {}, list(lines)[::-1]
    for text in printed:
        own, left = [], sum(map(str.isalnum, plain(text)))
        while pending and (left > 0 or pending[-1][1] == 0):
            place, letters = pending.pop()
            own.append(place)
            left -= letters
        if not isinstance(text, Heading):
            ranges[tuple(own)] = text
    return ranges


def speed(settings):
    entries = invented_entries(2400, seed=1, per_volume=2400)
    with TemporaryDirectory() as folder:
        paths = write_volume(Path(folder), entries, head="Anzeiger", first_page=1)
        began = time.process_time()
        pages = [page for path in paths for page in read_existing(Source(path.name, ocr=path), [])]
        read = time.process_time()
        assert len(split(pages, settings).entries) == len(entries)
        return len(entries) / (read - began), len(entries) / (time.process_time() - read)


def main():
    data = data_parser(__doc__).parse_args().data
    generic, ta = (Profile.load(name).settings("entries", EntrySettings) for name in ("generic", "ta"))
    header = ["layout", "entries F1", "with 2% misread", "text exact"]
    print_table(header, accuracy(data, generic))
    print("\nEntries a CPU second: {:.0f} read from hOCR, {:.0f} split".format(*speed(ta)))


if __name__ == "__main__":
    main()
