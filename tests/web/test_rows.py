import random

from bibscan.records.entry import Entry, Span
from bibscan.web.editing.rows import FormRow, offset_of, rows_of, spelt


def test_untouched_rows_spell_the_entry_and_its_fields():
    chance = random.Random(4)
    for _ in range(300):
        text, spans = "", []
        for label in chance.choices(["author", "title", ""], k=chance.randrange(1, 6)):
            piece = chance.choice(["Ay,", "Der Weg.", "𝔄 1", "("])
            text += chance.choice(["", " ", "\t", "  "]) if text else ""
            spans += [Span(len(text), len(text) + len(piece), label)] if label else []
            text += piece
        rows = rows_of(Entry(text, spans=tuple(spans)))
        assert spelt(rows) == (text, tuple(spans))
        assert all(text.startswith(row.text, offset_of(rows, index)) for index, row in enumerate(rows))


def test_emptied_rows_go_and_typed_spaces_and_line_breaks_part_words():
    rows = [FormRow("", "number", " "), FormRow(" ", "author", "Ay,\r\nS."), FormRow("", "title", " Weg")]
    assert spelt(rows) == ("Ay, S. Weg", (Span(0, 6, "author"), Span(7, 10, "title")))
