"""Page images. A request names an entry, never a file."""

from functools import lru_cache
from io import BytesIO
from pathlib import Path

from flask import Blueprint, Response, abort, request
from PIL import Image, ImageDraw

from bibscan.web.queries.entry import scanned_region
from bibscan.web.site import site

blueprint = Blueprint("scans", __name__)

MARGIN = 14
_OUTLINE = (150, 40, 30)


@blueprint.get("/scans/<any(crop, page):extent>/<int(max=9999):region>/<path:entry_id>")
def image(extent: str, region: int, entry_id: str) -> Response:
    with site().engine.connect() as connection:
        place = scanned_region(connection, entry_id, region) or abort(404)
    folder = site().work.resolve()
    path = (folder / place["image"]).resolve()
    if not path.is_relative_to((folder / "preprocess").resolve()):
        abort(404)
    try:
        page = _opened(path)
    except (OSError, SyntaxError):  # Pillow's word for a damaged PNG
        abort(404)
    left, top = max(0, place["x"] - MARGIN), max(0, place["y"] - MARGIN)
    right, bottom = place["x"] + place["width"] + MARGIN, place["y"] + place["height"] + MARGIN
    if extent == "crop":
        picture = page.crop((left, top, min(right, page.width), min(bottom, page.height)))
    else:
        picture = page.convert("RGB")
        ImageDraw.Draw(picture).rectangle((left, top, right, bottom), outline=_OUTLINE, width=4)
    picture.save(content := BytesIO(), "JPEG", quality=85)
    response = Response(content.getvalue(), mimetype="image/jpeg")
    response.add_etag()
    response.make_conditional(request)
    return response


@lru_cache(maxsize=8)
def _opened(path: Path) -> Image.Image:
    """People read on from entry to entry, and a file's name stands for its content."""
    with Image.open(path, formats=["PNG"]) as file:
        return file.convert("L")
