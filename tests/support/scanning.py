"""Does to typeset pages what books and scanners do, and keeps track of where each line goes."""

import random
from dataclasses import dataclass, replace

import cv2
import numpy as np
from PIL import Image

from support.invented import invented_entries
from support.typesetting import Heading, typeset, worn


@dataclass(frozen=True)
class Sheet:
    pixels: np.ndarray
    x_height: float
    ends: np.ndarray  # for each line in reading order, the middle of its first word and of its last
    places: tuple  # for each line its page, and its column or None

    @property
    def width(self):
        return self.pixels.shape[1]

    @property
    def height(self):
        return self.pixels.shape[0]

    def save(self, path, **options):
        Image.fromarray(self.pixels).save(path, **({"compress_level": 1} | options))
        return path


def entries(count, seed=0, numbered=True):
    texts = [entry.text for entry in invented_entries(count + seed % 7 * 20, seed)[-count:]]
    return texts if numbered else [text.partition(" ")[2] for text in texts]


def set_sheet(paragraphs, **design):
    """The first page of them."""
    page = typeset(paragraphs, **({"size": 36, "measure": 22} | design))[0]
    boxes = np.array([(line[0].box, line[-1].box) for line in page.lines], float)
    ends = (boxes[..., :2] + boxes[..., 2:]) / 2
    places = tuple((0, _block_at(page.layout, *first)[1].column) for first, _ in ends)
    return Sheet(np.array(page.image), page.layout.x_height, ends, places)


def stacked(*sheets):
    """One under the other and centred, with a blank line between them. Those of one column become bands."""
    width, top = max(sheet.width for sheet in sheets), 0
    margin = round(2 * sheets[0].x_height)
    parts, ends, places = [], [], []
    for sheet in sheets:
        rows = np.flatnonzero(sheet.pixels.min(axis=1) < 255)
        left = (width - sheet.width) // 2
        cut = sheet.pixels[rows[0] : rows[-1] + 1]
        parts.append(np.pad(cut, ((margin, margin), (left, width - sheet.width - left)), constant_values=255))
        ends.append(sheet.ends + np.array([left, top + margin - rows[0]]))
        places += [(0, column if (0, 1) in sheet.places else None) for _, column in sheet.places]
        top += len(parts[-1])
    return padded(Sheet(np.vstack(parts), sheets[0].x_height, np.vstack(ends), tuple(places)), 0, 3, 0, 3)


def padded(sheet, left, top, right, bottom, shade=255):
    """By so many x-heights."""
    left, top, right, bottom = (round(each * sheet.x_height) for each in (left, top, right, bottom))
    pixels = np.pad(sheet.pixels, ((top, bottom), (left, right)), constant_values=shade)
    return replace(sheet, pixels=pixels, ends=sheet.ends + np.array([left, top]))


def facing(left, right):
    height = max(left.height, right.height)
    pixels = [
        np.pad(each.pixels, ((0, height - each.height), (0, 0)), constant_values=255)
        for each in (left, right)
    ]
    ends = np.vstack([left.ends, right.ends + np.array([left.width, 0])])
    return Sheet(np.hstack(pixels), left.x_height, ends, (*left.places, *((1, c) for _, c in right.places)))


def with_strip(sheet, neighbour, share, on_left):
    """A share of the facing page is in the picture too."""
    part = np.full((sheet.height, round(share * neighbour.width)), 255, np.uint8)
    shown = (
        neighbour.pixels[: sheet.height, -part.shape[1] :]
        if on_left
        else neighbour.pixels[: sheet.height, : part.shape[1]]
    )
    part[: len(shown)] = shown
    pixels = np.hstack([part, sheet.pixels] if on_left else [sheet.pixels, part])
    return replace(sheet, pixels=pixels, ends=sheet.ends + np.array([on_left * part.shape[1], 0]))


def ruled(sheet, broken=False):
    """With a rule down the middle, beside the lines of the second column."""
    heights = sheet.ends[[column == 1 for _, column in sheet.places], 0, 1]
    rows = np.arange(int(heights.min()), int(heights.max()))
    pixels = sheet.pixels.copy()
    pixels[
        rows[np.sin(rows / 9) + np.sin(rows / 23) < 1.2] if broken else rows,
        sheet.width // 2 - 1 : sheet.width // 2 + 1,
    ] = 0
    return replace(sheet, pixels=pixels)


def skewed(sheet, degrees):
    sheet = padded(sheet, *[abs(np.radians(degrees)) * sheet.height / 2 / sheet.x_height] * 4)
    matrix = cv2.getRotationMatrix2D((sheet.width / 2, sheet.height / 2), degrees, 1)
    pixels = cv2.warpAffine(sheet.pixels, matrix, (sheet.width, sheet.height), borderValue=255)
    return replace(sheet, pixels=pixels, ends=sheet.ends @ matrix[:, :2].T + matrix[:, 2])


def curled(sheet, depth):
    """The lines bend by up to `depth` x-heights towards a binding on the left."""

    def shift(x, y):
        return depth * sheet.x_height * (1 - x / sheet.width) ** 3 * (1.5 * y / sheet.height - 0.5)

    x, y = np.meshgrid(np.arange(sheet.width, dtype=np.float32), np.arange(sheet.height, dtype=np.float32))
    pixels = cv2.remap(sheet.pixels, x, y - shift(x, y), cv2.INTER_LINEAR, borderValue=255)
    ends = sheet.ends.copy()
    ends[..., 1] += shift(ends[..., 0], ends[..., 1])
    return replace(sheet, pixels=pixels, ends=ends)


def turned(sheet, degrees):
    """Anticlockwise, by right angles."""
    for _ in range(degrees // 90):
        ends = np.stack([sheet.ends[..., 1], sheet.width - sheet.ends[..., 0]], axis=-1)
        sheet = replace(sheet, pixels=np.rot90(sheet.pixels).copy(), ends=ends)
    return sheet


def shown_through(sheet, verso, strength):
    back = cv2.GaussianBlur(cv2.resize(verso.pixels[:, ::-1], (sheet.width, sheet.height)), (0, 0), 1.5)
    return replace(
        sheet, pixels=(sheet.pixels * (1 - strength * (1 - back / np.float32(255)))).astype(np.uint8)
    )


def shadowed(sheet, depth):
    """Darker towards a binding on the left."""
    light = 1 - depth * np.exp(-np.arange(sheet.width, dtype=np.float32) / (8 * sheet.x_height))
    return replace(sheet, pixels=(sheet.pixels * light).astype(np.uint8))


def scanned(sheet, **wear):
    return replace(sheet, pixels=np.array(worn(Image.fromarray(sheet.pixels), **wear).convert("L")))


def negative(sheet):
    return replace(sheet, pixels=255 - sheet.pixels)


def random_page(rng, face, size):
    columns = rng.choice([1, 1, 2, 2, 3])
    indent = rng.choice(["numbers", "numbers", "hanging", "first", "none"])
    measure = rng.uniform(*{1: (20, 32), 2: (16, 22), 3: (13, 16)}[columns])
    design = {"face": face, "size": size, "justified": rng.random() < 0.7, "leading": rng.uniform(1.1, 1.35)}
    spacing = 1 if indent == "none" else rng.choice([0, 0, 0.3, 1])
    body = design | {"columns": columns, "measure": measure, "indent": indent, "spacing": spacing}

    def text(count):
        return entries(count, rng.randrange(1000), indent == "numbers")

    if columns > 1 and rng.random() < 0.4:
        heading = set_sheet(
            [Heading(rng.choice(["II. Towns and their trade", "Later works", "B"]))], **design
        )
        sections = [set_sheet(text(rng.randint(2, 5) * columns), **body) for _ in range(2)]
        return stacked(sections[0], heading, sections[1])
    paragraphs = text(rng.choice([4, 12, 16, 16]) * columns)
    paragraphs.insert(3, Heading("C. Harbours"))
    head = rng.choice([{}, {"head": "Bibliography", "first_page": rng.randint(2, 300)}])
    sheet = set_sheet(paragraphs, lines=rng.randint(30, 45), **body, **head)
    return (
        ruled(sheet, rng.random() < 0.5)
        if columns == 2 and (0, 1) in sheet.places and rng.random() < 0.3
        else sheet
    )


def random_scan(seed, faces):
    """A page of any make with any faults, and their names."""
    rng = random.Random(seed)
    face, size = rng.choice(faces), rng.choice([24, 30, 36, 36, 42, 50])
    sheet, other = random_page(rng, face, size), set_sheet(entries(14, seed), face=face, size=size)
    threshold = rng.choice([None, None, 130, 160, 190]) if size >= 30 else None
    faults = {
        "show-through": (0.3, lambda s: shown_through(s, other, rng.uniform(0.1, 0.3))),
        "warp": (0.2, lambda s: curled(s, rng.uniform(1, 4))),
        "shadow": (0.3 * (not threshold), lambda s: shadowed(s, rng.uniform(0.3, 0.6))),
        "strip": (0.2, lambda s: with_strip(s, other, rng.uniform(0.15, 0.4), rng.random() < 0.5)),
        "skew": (0.7, lambda s: skewed(s, rng.gauss(0, 2))),
        "border": (
            0.3,
            lambda s: padded(s, *(rng.uniform(0, 8) for _ in range(4)), shade=rng.choice([0, 60])),
        ),
        "wear": (
            1,
            lambda s: scanned(
                s, seed=seed, blur=size / 55, specks=rng.choice([20, 300]), threshold=threshold
            ),
        ),
        "turn": (0.3, lambda s: turned(s, rng.choice([90, 180, 270]))),
        "negative": (0.1, negative),
    }
    names = [name for name, (chance, _) in faults.items() if rng.random() < chance]
    if "strip" not in names and rng.random() < 0.2 and sheet.height < 1.6 * sheet.width:
        sheet = facing(sheet, skewed(sheet, 0.5))
    for name in names:
        sheet = faults[name][1](sheet)
    return sheet, [face, f"{size} px", f"threshold {threshold}", *names]


def mistake(sheet, pages):
    """The first way in which the prepared pages differ from the sheet, if any."""
    if len(pages) != len({page for page, _ in sheet.places}):
        return f"{len(pages)} pages"
    for number, (layout, image) in enumerate(pages):
        own = [page == number for page, _ in sheet.places]
        columns = [column for page, column in sheet.places if page == number]
        if found := _page_mistake(on_page(layout, sheet.ends[own]), columns, layout, image):
            return found
    return None


def on_page(layout, points):
    """From the scan to the prepared page."""
    back = np.linalg.inv(np.vstack([np.reshape(layout.to_scan, (2, 3)), [0, 0, 1]]))
    found = points @ back[:2, :2].T + back[:2, 2]
    if layout.bends:
        bends = np.float32(layout.bends).reshape(9, 9, 2)
        at = np.float32(found / (layout.width, layout.height) * 8)
        found = (
            points - cv2.remap(bends, at, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        ) @ back[:2, :2].T + back[:2, 2]
    return found


def _block_at(layout, x, y):
    inside = (
        (index, block)
        for index, block in enumerate(layout.blocks)
        if block.box.left <= x <= block.box.right and block.box.top <= y <= block.box.bottom
    )
    return next(inside, (None, None))


def _page_mistake(ends, columns, layout, image):
    reach, order = round(layout.x_height), []
    for number, (first, last) in enumerate(ends):
        (index, block), (same, _) = _block_at(layout, *first), _block_at(layout, *last)
        if block is None or same is None or any(_is_white(image, *end, reach) for end in (first, last)):
            return f"line {number} has lost a word"
        if index != same:
            return f"line {number} is divided"
        if block.column != columns[number] and any(columns):
            return f"line {number} is in column {block.column}"
        if abs(first[1] - last[1]) > layout.x_height:
            return f"line {number} is not level"
        order.append((index, first[1]))
    if order != sorted(order):
        return "the lines are out of order"
    edges = np.array([block.box for block in layout.blocks])
    slack = np.r_[
        ends.min(axis=(0, 1)) - edges[:, :2].min(axis=0), edges[:, 2:].max(axis=0) - ends.max(axis=(0, 1))
    ]
    return (
        "something beside the text is kept"
        if (slack > np.array([8, 3, 8, 3]) * layout.x_height).any()
        else None
    )


def _is_white(image, x, y, reach):
    return image[max(int(y) - reach, 0) : int(y) + reach, max(int(x) - reach, 0) : int(x) + reach].min() > 200
