"""The colours of a picture, and the key to them at its top."""

from collections.abc import Iterable
from itertools import cycle

from PIL import Image, ImageDraw

from bibscan.inspection.canvas import UNIT, Colour, font
from bibscan.records.page import Style

BLOCK: Colour = (0, 130, 160)
ENTRY: Colour = (20, 40, 140)
DOUBT: Colour = (215, 0, 0)
OTHER: Colour = (110, 110, 110)
GAP: Colour = (230, 110, 0)
STYLES: dict[Style, Colour] = {"italic": (0, 140, 0), "smallcaps": (170, 0, 190), "bold": (0, 0, 0)}

_FIELDS: list[Colour] = [
    *[(150, 150, 150), (255, 70, 70), (255, 215, 0), (0, 190, 90), (60, 130, 255), (255, 130, 0)],
    *[(190, 90, 255), (0, 215, 215), (255, 100, 200), (160, 210, 0), (150, 90, 30), (0, 110, 110)],
    *[(110, 0, 160), (150, 0, 40), (110, 120, 0), (0, 30, 170), (255, 190, 150), (170, 200, 255)],
]
_MARKS = {
    "column or band": BLOCK,
    "entry": ENTRY,
    "flagged entry, doubtful word": DOUBT,
    "not an entry": OTHER,
    "wide gap": GAP,
    "italic": STYLES["italic"],
    "small capitals": STYLES["smallcaps"],
    "bold": STYLES["bold"],
}


def field_colours(labels: Iterable[str]) -> dict[str, Colour]:
    """The first labels get the colours that differ most."""
    return dict(zip(dict.fromkeys(labels), cycle(_FIELDS), strict=False))


def with_legend(picture: Image.Image, title: str, fields: dict[str, Colour]) -> Image.Image:
    row = 2 * UNIT
    width = max(picture.width, 30 * UNIT)
    keys, x, y = [], UNIT, 2 * row
    for is_field, colours in ((False, _MARKS), (True, fields)):
        for name, colour in colours.items():
            length = round(font(UNIT).getlength(name)) + 2 * UNIT
            if x + length > width:
                x, y = UNIT, y + row
            keys.append((x, y, x + length - UNIT, name, colour, is_field))
            x += length
        x, y = UNIT, y + row
    whole = Image.new("RGB", (width, y + picture.height), "white")
    whole.paste(picture, (0, y))
    pen = ImageDraw.Draw(whole, "RGBA")
    pen.text((UNIT, row), title, "black", font(round(1.4 * UNIT)), "ls")
    for left, baseline, right, name, colour, is_field in keys:
        top, tint = (baseline - UNIT - 2, 85) if is_field else (baseline + 5, 255)
        pen.rectangle((left, top, right, baseline + 7), (*colour, tint))
        pen.text((left + UNIT / 2, baseline), name, "black", font(UNIT), "ls")
    return whole
