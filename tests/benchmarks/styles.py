"""Type styles, word by word: on real scans that people have labelled, and on pages that we set and wear."""

import random
import re
import tempfile
from collections import Counter
from pathlib import Path

from PIL import Image
from rapidfuzz.distance import Levenshtein

from benchmarks.scoring import data_parser, print_table
from bibscan.files.decoding import read_text
from bibscan.ocr.stage import OcrSettings, PageReader
from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.source import Source
from support.faces import FACES
from support.invented_texts import prose
from support.typesetting import typeset, worn

TAGS = {"i": "italic", "sc": "smallcaps", "b": "bold", "sup": "superscript"}
WORD = re.compile(r"[^\W\d_]{2,}|\d+")


def labelled_words(marked):
    styles = set()
    for piece in re.split(r"(</?\w+>)", marked):
        if tag := re.fullmatch(r"<(/?)(\w+)>", piece):
            (styles.discard if tag[1] else styles.add)(TAGS.get(tag[2]))
        else:
            yield from ((word.lower(), set(styles)) for word in WORD.findall(piece))


def read_words(reader, scan, folder):
    source = Source(scan.name, scan)
    for layout, pixels in prepare(source, PreprocessSettings()):
        Image.fromarray(pixels).save(folder / "prepared.png")
        [page] = reader.read(source, [(layout, folder / "prepared.png")])
        for word in (word for line in page.lines for word in line.words):
            for run in WORD.finditer(word.text):
                styles = {
                    style for start, end, style in word.styles if start < run.end() and end > run.start()
                }
                yield run[0].lower(), styles | ({"superscript"} if word.superscript else set())


def compared(truth, found):
    """Words are paired by their text. Of those left over, only the marks of notes count."""
    counts = Counter()
    for edit in Levenshtein.opcodes([word for word, _ in truth], [word for word, _ in found]):
        if edit.tag in ("equal", "replace"):
            pairs = zip(
                truth[edit.src_start : edit.src_end], found[edit.dest_start : edit.dest_end], strict=True
            )
            for (_, wanted), (_, given) in pairs:
                counts.update((style, "right") for style in wanted & given)
                counts.update((style, "wrong") for style in wanted ^ given)
        else:
            alone = truth[edit.src_start : edit.src_end] + found[edit.dest_start : edit.dest_end]
            counts["superscript", "wrong"] += sum("superscript" in styles for _, styles in alone)
    return counts


def styled_prose(rng):
    for paragraph in prose(4, rng.randrange(1000)):
        words, parts = re.sub(r"</?\w+>|\u00ad", "", paragraph).split(), []
        while words:
            count, tag = rng.randint(1, 4), rng.choice(["i", "sc", "b", *[""] * 7])
            phrase, words = " ".join(words[:count]), words[count:]
            mark = f"<sup>{rng.randint(1, 60)}</sup>" if rng.random() < 0.1 else ""
            parts.append((f"<{tag}>{phrase.title()}</{tag}>" if tag else phrase) + mark)
        yield " ".join(parts)


def set_pages(folder, one_bit):
    rng = random.Random(0)
    for face in FACES:
        paragraphs = list(styled_prose(rng))
        [page] = typeset(paragraphs, face=face, size=rng.choice([34, 42, 50]), indent="first")
        threshold = rng.choice([120, 150, 180]) if one_bit else None
        worn(page.image, skew=rng.uniform(-1, 1), threshold=threshold).save(folder / "scan.png")
        yield folder / "scan.png", " ".join(paragraphs)


def f1(counts, style):
    right, wrong = counts[style, "right"], counts[style, "wrong"]
    return 200 * right / (2 * right + wrong) if right else f"({wrong} false)"


def main():
    scans = sorted((data_parser(__doc__).parse_args().data / "scans/styles").glob("*.png"))
    with tempfile.TemporaryDirectory() as name, PageReader(OcrSettings()) as reader:
        folder, rows = Path(name), []
        for title, pages in {
            "scans/styles": ((scan, read_text(scan.with_suffix(".gt.txt"))) for scan in scans),
            f"set in {len(FACES)} faces, grey": set_pages(folder, one_bit=False),
            f"set in {len(FACES)} faces, 1-bit": set_pages(folder, one_bit=True),
        }.items():
            counts = Counter()
            for scan, marked in pages:
                counts += compared(list(labelled_words(marked)), list(read_words(reader, scan, folder)))
            rows.append((title, *(f1(counts, style) for style in TAGS.values())))
    print_table(("F1", *TAGS.values()), rows)


if __name__ == "__main__":
    main()
