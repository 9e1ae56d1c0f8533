import pytest

from bibscan.inspection.locating import part_of_line
from bibscan.records.geometry import Box
from bibscan.records.page import Line, Word

WORDS = (
    Word("7l.", Box(0, 0, 30, 9)),
    Word("Felsner", Box(40, 2, 110, 9)),
    Word("Sal-", Box(150, 0, 190, 9)),
)
LINE = Line(WORDS, Box(0, 0, 190, 9), 5)


@pytest.mark.parametrize(
    ("start", "end", "box"),
    [
        (0, 3, (0, 0, 30, 9)),
        (4, 11, (40, 0, 110, 9)),
        (7, 40, (70, 0, 180, 9)),
        (-9, 0, None),
        (15, 20, None),
    ],
)
def test_a_span_is_found_on_a_line_that_the_entry_has_mended(start, end, box):
    assert part_of_line(LINE, "71. Felsner\tSal", start, end) == box
