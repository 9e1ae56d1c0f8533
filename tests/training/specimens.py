"""Lines for training, as the strips of worn scans look, with the traits of the glyph in every frame."""

import unicodedata
from functools import cache
from random import Random

import cv2
import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw

from bibscan.ocr.glyphs.network import FRAME
from bibscan.ocr.glyphs.traits import CASES, DOT, HEADS, traits_of
from bibscan.ocr.strips import ASCENT, BASELINE, HEIGHT
from support.faces import FACES, MORE_FACES
from training.gibberish import phrase

EM = 64
_CANVAS, _BASE, _LENGTH = 104, 74, 1900
_LIGATURES = {"fi", "fl", "ff"}
UNKNOWN = -1  # a trait that the network is not asked for


def specimen(seed, faces=FACES | MORE_FACES):
    """A strip, and a row of traits for each of its frames, in the order of the network's heads."""
    random = Random(seed)
    face = random.choice(list(faces.values()))
    ink, labels = _set_line(random, face)
    ascent = -sum(face.font("roman", EM).getbbox(char, anchor="ls")[1] for char in "Hdl") / 3
    x_height = -face.font("roman", EM).getbbox("x", anchor="ls")[1]
    scanned_ascent = random.uniform(13, 38)
    scan = _scanned(random, _reshaped(random, ink, ascent, x_height), scanned_ascent / ascent)
    width = round(_LENGTH * ASCENT / ascent * random.uniform(0.82, 1.2) / FRAME) * FRAME
    strip = cv2.resize(
        scan, (width, HEIGHT), interpolation=cv2.INTER_AREA if len(scan) > HEIGHT else cv2.INTER_CUBIC
    )
    return strip, labels[((np.arange(width // FRAME) + 0.5) * FRAME * _LENGTH / width).astype(int)]


@cache
def _characters(path):
    return {chr(code) for code in TTFont(path, lazy=True).getBestCmap()}


@cache
def _glyph(font, text, features):
    features = list(features) or None
    left, top, right, bottom = font.getbbox(text, features=features, anchor="ls")
    mask = Image.new("L", (int(right - left), int(bottom - top)))
    ImageDraw.Draw(mask).text((-left, -top), text, 255, font, "ls", features=features)
    return mask, int(left), int(top), font.getlength(text, features=features)


def _font_and_text(face, char, styles, shrunken, old_figures):
    cut = "italic" if "italic" in styles else "bold" if "bold" in styles else "roman"
    if "superscript" in styles:
        return face.font(cut, 0.66 * EM), char, ()
    if "smallcaps" in styles and char.islower():
        plain = char.isascii() or char in "äöüéèáàçšž"
        if face.small_capitals and not shrunken and cut == "roman" and plain:
            return face.font(cut, EM), char, ("smcp",)
        # Few faces have every accented small capital, so these are made to the height of the true ones.
        size = round((shrunken or _small_capital_scale(face)) * EM)
        return face.font(cut, size), unicodedata.normalize("NFC", char.upper()), ()
    return face.font(cut, EM), char, ("onum",) if old_figures and char.isdigit() else ()


@cache
def _small_capital_scale(face):
    font = face.font("roman", EM)
    return _glyph(font, "h", ("smcp",))[2] / _glyph(font, "H", ())[2] if face.small_capitals else 0.72


def _set_line(random, face):
    image = Image.new("L", (_LENGTH, _CANVAS))
    labels = np.full((_LENGTH, len(HEADS)), UNKNOWN, np.int8)
    labels[:, :2] = 0
    shrunken = random.choice([None, None, None, None, 0.7, 0.75, 0.8, 0.83])
    old_figures, space = random.random() < 0.2, random.uniform(0.2, 0.6) * EM
    tracking, pen = random.gauss(0, 0.012) * EM, 20.0
    while pen < _LENGTH:
        letters = phrase(random)
        spaced = random.choice([0, 0, 0.03, 0.06]) * EM * ("smallcaps" in letters[0][1])
        while letters:
            char, styles = letters.pop(0)
            if letters and char + letters[0][0] in _LIGATURES and "smallcaps" not in styles:
                char += letters.pop(0)[0]
            # Turkish printers dot the small capital i.
            dotted = char == "i" and "smallcaps" in styles and random.random() < 0.15
            font, text, features = _font_and_text(face, char + DOT * dotted, styles, shrunken, old_figures)
            if char == " " or not _characters(font.path).issuperset(text):
                pen += space * random.uniform(0.85, 1.15) * (char == " ")
                continue
            mask, left, top, advance = _glyph(font, text, features)
            rise = random.gauss(0, 0.45) + 0.36 * EM * ("superscript" in styles)
            image.paste(255, (round(pen + left), round(_BASE + top - rise)), mask)
            advance += (
                tracking
                + spaced
                + random.gauss(0, 0.6)
                - 0.07 * EM * (char in "TVWYP" and random.random() < 0.5)
            )
            for index, each in enumerate(char):
                start = pen + index * advance / len(char)
                labels[round(start) : round(pen + advance)] = *_label(each, styles, dotted), 0
                labels[round(start + advance / len(char) / 2) : round(pen + advance), -1] = 1
            pen += advance
    return np.asarray(image), labels


def _label(char, styles, dotted):
    shape, case, above, below, script = traits_of(char)
    if "superscript" in styles:
        case = CASES.index("superscript")
    elif "smallcaps" in styles and char.islower():
        case = CASES.index("small capital")
        above = 0 if char in "ij" and not dotted else above
    if not char.isalnum() or unicodedata.category(char) == "Lm":
        return shape, case, 0, 0, UNKNOWN, UNKNOWN, UNKNOWN
    bold = "bold" in styles and "italic" not in styles
    return shape, case, above, below, script if char.isalpha() else UNKNOWN, "italic" in styles, bold


def _reshaped(random, ink, ascent, x_height):
    """The rows that a strip would hold, with the proportions and slant of a slightly different face."""
    unit = ascent / ASCENT * random.gauss(1, 0.04)
    rows = round(HEIGHT * ascent / ASCENT)
    up = (BASELINE + random.gauss(0, 0.7) - (np.arange(rows) + 0.5) * HEIGHT / rows) * unit
    up = np.interp(
        up,
        [-60, 0, x_height * random.uniform(0.9, 1.08), ascent, 99],
        [-60 * random.uniform(0.85, 1.2), 0, x_height, ascent, 99],
    )
    from_y = np.tile((_BASE - 0.5 - up)[:, None], (1, _LENGTH)).astype(np.float32)
    from_x = (np.arange(_LENGTH) + random.gauss(0, 0.025) * (up[:, None] - x_height / 2)).astype(np.float32)
    noise, sway = np.random.default_rng(random.getrandbits(32)), random.uniform(0, 0.9)
    dx, dy = (sway * _smooth_noise(noise, from_x.shape, 16) for _ in "xy")
    return cv2.remap(ink, from_x + dx, from_y + 0.7 * dy, cv2.INTER_LINEAR)


def _smooth_noise(noise, shape, grain):
    return cv2.resize(noise.standard_normal((shape[0] // grain, shape[1] // grain), np.float32), shape[::-1])


def _scanned(random, ink, scale):
    noise = np.random.default_rng(random.getrandbits(32))
    ink = cv2.GaussianBlur(ink.astype(np.float32) / 255, (0, 0), random.triangular(0.5, 2.2, 0.7))
    # The press spreads or starves the ink, unevenly.
    patchy = 1 + random.uniform(0, 0.25) * _smooth_noise(noise, ink.shape, random.choice([3, 5, 8]))
    spread = (ink * patchy - random.uniform(0.14, 0.54)) * random.uniform(2, 5) + 0.5
    ink = cv2.resize(
        np.minimum(spread, 8 * ink).clip(0, 1), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA
    )
    ink = cv2.GaussianBlur(ink, (0, 0), random.uniform(0.3, 0.9))
    ink *= 1 + random.uniform(0, 0.1) * noise.standard_normal(ink.shape, np.float32)
    for _ in range(random.choice([0, 4, 12])):
        cv2.circle(
            ink, (random.randrange(ink.shape[1]), random.randrange(len(ink))), random.choice([0, 1]), 1, -1
        )
    if random.random() < 0.4:
        ink = (ink > random.uniform(0.3, 0.55)).astype(np.float32)
    else:
        ink = (ink - random.uniform(0, 0.15)) * random.uniform(0.9, 1.7)
    return (255 - 255 * ink.clip(0, 1)).astype(np.uint8)
