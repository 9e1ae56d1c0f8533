"""Paragraphs and pages. FineReader makes a section of each page, and keeps few of its line breaks."""

from collections import Counter
from collections.abc import Iterator

from bibscan.ocr.formats.markup import Element, is_on, local_name, parse
from bibscan.ocr.formats.runs import RAISED, Run
from bibscan.ocr.formats.typed import TypedLine, typed_page
from bibscan.ocr.formats.wordml.lists import Lists
from bibscan.ocr.formats.wordml.styles import Properties, StyleSheet, attribute
from bibscan.records.page import Page

_STYLES = {"i": "italic", "smallCaps": "smallcaps", "b": "bold"}
_CHARACTERS = {"tab": "\t", "softHyphen": "\u00ad", "noBreakHyphen": "-"}
# In twips, for a small book face.
_CHARACTER, _LINE = 80, 240
_MEASURE = 75  # characters


def read_wordml(content: bytes) -> list[Page]:
    root = parse(content)
    pages = _Reader(root).pages
    sizes: Counter[float] = Counter()
    for line in (line for page in pages for line in page):
        sizes[line.size] += sum(len(run.text) for run in line.runs)
    main = max(sizes, key=sizes.__getitem__, default=1)
    relative = ([line._replace(size=line.size / main) for line in page] for page in pages if page)
    return [typed_page(page, _MEASURE) for page in relative] or [typed_page([], _MEASURE)]


class _Reader:
    def __init__(self, root: Element) -> None:
        self._styles, self._lists = StyleSheet(root), Lists(root)
        self.pages: list[list[TypedLine]] = [[]]
        self._blank = 0.0
        # A section's properties come at its end, but tell how it begins.
        kinds = [attribute(each.find("{*}type")) for each in root.iterfind("{*}body//{*}sectPr")]
        following = iter(kinds[1:])
        for element in (each for body in root.iterfind("{*}body") for each in body.iter("{*}p", "{*}sectPr")):
            if local_name(element) == "sectPr":
                if next(following, "") not in ("continuous", "next-column"):
                    self.pages.append([])
            elif next(element.iterancestors("{*}hdr", "{*}ftr"), None) is None:
                self._add(element)

    def _add(self, paragraph: Element) -> None:
        given = self._styles.of_paragraph(paragraph)
        if is_on(given.get("pageBreakBefore")):
            self.pages.append([])
        left = _twips(given, "ind.left") / _CHARACTER
        first = left + (_twips(given, "ind.first-line") - _twips(given, "ind.hanging")) / _CHARACTER
        self._blank += _twips(given, "spacing.before") / _LINE
        label, start = self._lists.label(paragraph), True
        for runs, size, page_ends in self._lines(paragraph, given):
            if any(run.text.strip() for run in runs):
                runs = [Run(f"{label} "), *runs] if label and start else runs
                indent, centred = max(first if start else left, 0), given.get("jc") == "center"
                self._append(TypedLine(runs, indent, self._blank, start, centred, size), paragraph)
                self._blank, start = 0, False
            if page_ends:
                self.pages.append([])
        self._blank += start + _twips(given, "spacing.after") / _LINE

    def _append(self, line: TypedLine, paragraph: Element) -> None:
        page = self.pages[-1]
        if page and line.paragraph_start and _continues_table_row(paragraph):
            page[-1] = page[-1]._replace(runs=[*page[-1].runs, Run("\t"), *line.runs])
        else:
            page.append(line)

    def _lines(self, paragraph: Element, given: Properties) -> Iterator[tuple[list[Run], float, bool]]:
        """Each line's text and size, and whether a page ends with it."""
        runs: list[Run] = []
        sizes: Counter[float] = Counter({20.0: 0})
        for run in paragraph.iter("{*}r"):
            if next(run.iterancestors("{*}p")) is not paragraph:
                continue  # in a text box, whose paragraphs are read in their turn
            font = self._styles.of_run(run, given)
            styles = {style for name, style in _STYLES.items() if is_on(font.get(name))}
            styles |= {RAISED} if font.get("vertAlign") == "superscript" else set()
            for element in run:
                name = local_name(element)
                if name in ("br", "cr"):
                    yield runs, sizes.most_common(1)[0][0], attribute(element, "type") == "page"
                    runs = []
                elif text := element.text if name == "t" else _CHARACTERS.get(name):
                    runs.append(Run(text, frozenset(styles)))
                    sizes[_twips(font, "sz") or 20] += len(text)
        yield runs, sizes.most_common(1)[0][0], False


def _twips(given: Properties, name: str) -> float:
    return max(-20000, min(int(given.get(name, 0)), 20000))


def _continues_table_row(paragraph: Element) -> bool:
    """FineReader may take hanging numbers and their entries for two columns of a table."""
    cell = paragraph.getparent()
    if cell is None or local_name(cell) != "tc" or cell.find("{*}p") is not paragraph:
        return False
    before = next(cell.itersiblings("{*}tc", preceding=True), None)
    return before is not None and len(before.findall("{*}p")) == 1 and before.find(".//{*}t") is not None
