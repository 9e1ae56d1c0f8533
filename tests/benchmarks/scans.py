"""What resolution costs in CPU time, and what long or large files cost in memory."""

import tempfile
from itertools import repeat
from pathlib import Path

from PIL import Image

from benchmarks.cost import BIBSCAN, apart, cost
from benchmarks.scoring import data_parser, print_table

FORMS = {
    "JPEG": ("jpg", {"quality": 85}),
    "grey TIFF, uncompressed": ("tif", {}),
    "1-bit TIFF, G4": ("tif", {"compression": "group4"}),
}
A3_AT_600_PPI = (7016, 9921)


def run(root, until):
    """The CPU seconds of a whole run, and the megabytes of its largest process."""
    work = root.with_suffix(".work")
    command = ["run", root, "--profile", "ta", "--work", work, "--db", work / "db.sqlite", "--workers", "1"]
    return cost(*BIBSCAN, *command, "--until", until)[1:]


def write_pages(scans, root, zoom, form):
    suffix, options = FORMS[form]
    root.mkdir()
    for scan in scans:
        with Image.open(scan) as page:
            image = page.resize((zoom * page.width, zoom * page.height), Image.Resampling.BICUBIC)
        if "G4" in form:
            image = image.point(lambda shade: 255 * (shade > 140), "1")
        image.save(root / f"{scan.stem}.{suffix}", **options)


def write_document(scan, path, pages):
    with Image.open(scan) as page:
        options = {"compression": "jpeg"} if path.suffix == ".tif" else {}
        page.save(
            path, save_all=True, append_images=repeat(page.copy(), pages - 1), resolution=300, **options
        )


def write_large(scan, path):
    with Image.open(scan) as page:
        options = {"quality_layers": [30], "irreversible": True} if path.suffix == ".jp2" else {}
        page.resize(A3_AT_600_PPI).convert("RGB").save(path, **options)


def main():
    parser = data_parser(__doc__)
    parser.add_argument("--pages", type=int, default=200, help="the length of the long documents")
    options = parser.parse_args()
    scans = sorted((options.data / "ta/typeset/9").iterdir())
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        for number, form in enumerate(FORMS):
            costs = []
            for zoom in (1, 2):
                apart(write_pages, scans, root := folder / f"{number}-{zoom}", zoom, form)
                costs.append(run(root, "load"))
            (low, _), (high, memory) = costs
            rows.append((form, low, high, f"{high / low:.2f}", f"{3600 * len(scans) / high:,.0f}", memory))
        header = ["CPU s at 300 ppi", "at 600 ppi", "ratio", "pages a CPU hour at 600 ppi", "MB"]
        print_table([f"{len(scans)} pages as", *header], rows)
        rows = []
        for suffix in ("pdf", "tif"):
            for pages in (2, options.pages):
                apart(write_document, scans[0], path := folder / f"{suffix}-{pages}.{suffix}", pages)
                rows.append((f"{suffix}, {pages} pages", run(path, "preprocess")[1]))
        for suffix in ("tif", "jp2"):
            apart(write_large, scans[0], path := folder / f"a3-{suffix}.{suffix}")
            rows.append((f"{suffix}, A3 at 600 ppi in colour", run(path, "preprocess")[1]))
        print()
        print_table(["preprocessing", "MB"], rows)


if __name__ == "__main__":
    main()
