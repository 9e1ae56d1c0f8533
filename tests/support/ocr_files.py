"""Writes OCR files for text of our own making, so that a test or benchmark needs no Tesseract.

    write_volume(root / "9", ["1. <sc>Ay</sc>, Can\tA title. In: <i>ZfK</i> 3."], first_page=7)

See `page_setting` for the paragraphs and the options.
"""

from itertools import groupby, pairwise
from xml.sax.saxutils import escape, quoteattr

from bibscan.ocr.formats.reading import read_existing
from bibscan.records.source import Source
from support.page_setting import set_pages


def write_volume(folder, paragraphs, form="hocr", **options):
    """One file a page, from page_1 on. Gives their paths."""
    suffix, writer = FORMS[form]
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for number, page in enumerate(set_pages(paragraphs, **options), start=1):
        paths.append(folder / f"page_{number}{suffix}")
        paths[-1].write_text(writer([page]), "utf-8")
    return paths


def hocr(pages):
    def bbox(box):
        return "bbox {} {} {} {}".format(*box)

    def styled(text, styles):
        for style in styles:
            text = _HTML[style].format(text)
        return text

    parts = [_DECLARATION, '<html xmlns="http://www.w3.org/1999/xhtml"><head><title></title></head><body>']
    for page in pages:
        parts.append(f"<div class='ocr_page' title='bbox 0 0 {page.layout.width} {page.layout.height}'>")
        for block, lines in _blocks(page):
            parts.append(f"<div class='ocr_carea' title='{bbox(block.box)}'><p class='ocr_par'>")
            for line in lines:
                parts.append(f"<span class='ocr_line' title='{bbox(line.box)}'>")
                for word in line.words:
                    text = "".join(styled(escape(run), styles) for run, styles in _runs(word))
                    title = f"{bbox(word.box)}; x_wconf {word.confidence * 100:.0f}"
                    parts.append(f"<span class='ocrx_word' title='{title}'>{text}</span>")
                parts.append("</span>")
            parts.append("</p></div>")
        parts.append("</div>")
    return "\n".join([*parts, "</body></html>"])


def alto(pages, version=4):
    def place(box):
        return f'HPOS="{box.left}" VPOS="{box.top}" WIDTH="{box.width}" HEIGHT="{box.height}"'

    parts = [_DECLARATION, f'<alto xmlns="http://www.loc.gov/standards/alto/ns-v{version}#"><Layout>']
    for page in pages:
        parts.append(f'<Page WIDTH="{page.layout.width}" HEIGHT="{page.layout.height}"><PrintSpace>')
        for block, lines in _blocks(page):
            parts.append(f"<TextBlock {place(block.box)}>")
            for line in lines:
                strings = [
                    f'<String {place(word.box)} CONTENT={quoteattr(word.text)} WC="{word.confidence}" '
                    f'STYLE="{" ".join(_runs(word)[0][1]).replace("italic", "italics")}"/>'
                    for word in line.words
                ]
                parts.append(f"<TextLine {place(line.box)}>{'<SP/>'.join(strings)}</TextLine>")
            parts.append("</TextBlock>")
        parts.append("</PrintSpace></Page>")
    return "\n".join([*parts, "</Layout></alto>"])


def page_xml(pages):
    def coords(box):
        left, top, right, bottom = box
        return f'<Coords points="{left},{top} {right},{top} {right},{bottom} {left},{bottom}"/>'

    [page] = pages
    parts = [_DECLARATION, '<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">']
    parts.append(f'<Page imageWidth="{page.layout.width}" imageHeight="{page.layout.height}">')
    for block, lines in _blocks(page):
        parts.append(f"<TextRegion>{coords(block.box)}")
        for line in lines:
            parts.append(f"<TextLine>{coords(line.box)}")
            for word in line.words:
                styles = "".join(f' {_CAMEL[style]}="true"' for style in _runs(word)[0][1])
                text = (
                    f'<TextEquiv conf="{word.confidence}"><Unicode>{escape(word.text)}</Unicode></TextEquiv>'
                )
                parts.append(f"<Word>{coords(word.box)}{text}<TextStyle{styles}/></Word>")
            parts.append(f"<TextEquiv><Unicode>{escape(line.text)}</Unicode></TextEquiv></TextLine>")
        parts.append("</TextRegion>")
    return "\n".join([*parts, "</Page></PcGts>"])


def finereader(pages):
    def place(left, top, right, bottom):
        return f'l="{left:.0f}" t="{top}" r="{right:.0f}" b="{bottom}"'

    def characters(word):
        step, left = word.box.width / len(word.text), word.box.left
        for run, styles in _runs(word):
            yield "<formatting" + "".join(f' {style}="true"' for style in styles) + ">"
            for char in run:
                box = place(left, word.box.top, left := left + step, word.box.bottom)
                sure = round(word.confidence * 100)
                yield f'<charParams {box} charConfidence="{sure}">{escape(char)}</charParams>'
            yield "</formatting>"

    parts = [
        _DECLARATION,
        '<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml">',
    ]
    for page in pages:
        parts.append(f'<page width="{page.layout.width}" height="{page.layout.height}">')
        for block, lines in _blocks(page):
            parts.append(f'<block blockType="Text" {place(*block.box)}><text><par>')
            for line in lines:
                space = "<formatting><charParams> </charParams></formatting>"
                words = space.join("".join(characters(word)) for word in line.words)
                parts.append(f"<line {place(*line.box)}>{words}</line>")
            parts.append("</par></text></block>")
        parts.append("</page>")
    return "\n".join([*parts, "</document>"])


def plain_text(pages):
    """With spaces for indents, blank lines for space between lines, and form feeds between pages."""

    def typed(line):
        words = (("\t" if word.gap_before else " ") + word.text for word in line.words)
        return " " * round(line.indent) + "".join(words)[1:] + "\n"

    def block(lines):
        blanks = ["", *("\n" * (b.box.top - a.box.bottom > 2 * a.x_height) for a, b in pairwise(lines))]
        return "".join(blank + typed(line) for blank, line in zip(blanks, lines, strict=True))

    return "\f".join("\n".join(block(lines) for _, lines in _blocks(page)) for page in pages)


def _blocks(page):
    return [(page.layout.blocks[at], list(lines)) for at, lines in groupby(page.lines, lambda x: x.block)]


def _runs(word):
    """Each stretch of the word with its styles."""
    edges = sorted({0, len(word.text), *(at for span in word.styles for at in span[:2])})
    raised = ["superscript"] * word.superscript
    return [
        (word.text[a:b], [style for start, end, style in word.styles if start <= a < end] + raised)
        for a, b in pairwise(edges)
    ]


_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_CAMEL = {"italic": "italic", "smallcaps": "smallCaps", "bold": "bold", "superscript": "superscript"}
_HTML = {
    "italic": "<em>{}</em>",
    "bold": "<strong>{}</strong>",
    "smallcaps": "<span style='font-variant: small-caps'>{}</span>",
    "superscript": "<sup>{}</sup>",
}
FORMS = {
    "hocr": (".hocr", hocr),
    "alto": (".xml", alto),
    "page": (".xml", page_xml),
    "finereader": (".xml", finereader),
    "text": (".txt", plain_text),
}


def wordml(body, definitions=""):
    """A document around these paragraphs, with these styles and lists."""
    namespace = "http://schemas.microsoft.com/office/word/2003/wordml"
    content = f"{definitions}<w:body>{body}</w:body>"
    return f'{_DECLARATION}<w:wordDocument xmlns:w="{namespace}">{content}</w:wordDocument>'


def read_back(path, content=None):
    """The pages of an OCR file, which is first written if there is content for it."""
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_existing(Source(path.name, ocr=path), [])


def marked_words(page):
    """Each line, with "|" for a wide gap, "^" for a raised word, and styles by their initials."""

    def marked(word):
        styles = "".join(f"/{style[0]}" for _, _, style in word.styles)
        return "| " * word.gap_before + "^" * word.superscript + word.text + styles

    return [" ".join(map(marked, line.words)) for line in page.lines]
