"""Makes the volume's records of its paragraphs."""

from bibscan.entries.rows import Paragraph
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import ends_sentence
from bibscan.entries.splitting.numbering import gaps_in
from bibscan.entries.splitting.titles import role_of
from bibscan.entries.subjects import SubjectTree
from bibscan.entries.wording.hyphens import Hyphenation
from bibscan.entries.wording.ids import Ids
from bibscan.entries.wording.joining import join
from bibscan.records.entry import Entry
from bibscan.records.volume import Passage, Volume, VolumePage


def compile_volume(
    name: str,
    pages: tuple[VolumePage, ...],
    paragraphs: list[Paragraph],
    aside: list[Paragraph],
    settings: EntrySettings,
) -> Volume:
    """`paragraphs` are the running text, and `aside` is all else that the pages hold."""
    hyphenation = Hyphenation([row for paragraph in (*paragraphs, *aside) for row in paragraph.rows])
    tree, ids = SubjectTree(settings), Ids(name)
    entries: list[Entry] = []
    passages: list[Passage] = []
    for paragraph in paragraphs:
        text, styles, regions = join(paragraph, hyphenation)
        kind, label = paragraph.kind, paragraph.label
        if kind == "entry":
            flags = (*paragraph.flags, *_cut_short(paragraph, pages))
            entries.append(
                Entry(text, ids.next(label, text), name, label, styles, tree.current, regions, flags)
            )
        elif kind != "heading":
            subjects = tree.current if kind in ("cross_reference", "unplaced") else ()
            passages.append(Passage(kind, text, label, styles, subjects, regions))
        elif role_of(text, settings) or len(text.rstrip(".")) == 1:
            # Neither the list's own title nor a letter of the alphabet is a subject.
            passages.append(Passage("skipped", text, "", styles, (), regions))
            if len(text) > 2:
                tree.close_all()
        else:
            tree.add(text, paragraph.rows[0], regions)
    for paragraph in aside:
        text, styles, regions = join(paragraph, hyphenation)
        assert paragraph.kind != "entry" and paragraph.kind != "heading"
        passages.append(Passage(paragraph.kind, text, paragraph.label, styles, (), regions))
    passages.sort(key=lambda passage: passage.regions[0][2:4])
    in_sequence = [e.number for e in entries if e.number and "number_out_of_sequence" not in e.flags]
    return Volume(name, pages, tuple(entries), tree.headings, tuple(passages), gaps_in(in_sequence))


def _cut_short(paragraph: Paragraph, pages: tuple[VolumePage, ...]) -> list[str]:
    last = paragraph.rows[-1]
    lost = last.page + 1 < len(pages) and pages[last.page + 1].error is not None
    return ["cut_short"] if lost and not ends_sentence(last.text) and last.room < 3 else []
