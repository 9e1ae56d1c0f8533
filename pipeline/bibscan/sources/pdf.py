"""A PDF's page as pixels."""

import math
from pathlib import Path

import numpy as np
import pypdfium2
from numpy.typing import NDArray

from bibscan.errors import PageError
from bibscan.sources.limit import check_size

_USUAL_SCALE = 300 / 72
_INSET = 0.05  # pixels
_MOST_PIXELS = 40e6  # A4 at 600 ppi has 35


def render_page(path: Path, index: int, max_megapixels: float) -> NDArray[np.uint8]:
    """The whole page as a viewer shows it: a scan at its own resolution, anything else at 300 ppi."""
    try:
        # Closed after each page, because PDFium keeps all that it has decoded until then.
        with pypdfium2.PdfDocument(path) as document:
            return _render(document[index], max_megapixels)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise PageError("the PDF is encrypted; save a copy without the password") from error
        raise PageError("not a PDF, or it is truncated or damaged") from error


def _render(page: pypdfium2.PdfPage, max_megapixels: float) -> NDArray[np.uint8]:
    images = list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    for image in images:
        columns, rows = image.get_px_size()
        check_size(columns, rows, max_megapixels)
    width, height = page.get_size()
    scale = min(_scale(images, width * height), math.sqrt(_MOST_PIXELS / (width * height)))
    # Rounded, not rounded up as by `page.render`: one pixel too many would blur the whole scan.
    columns, rows = max(1, round(width * scale)), max(1, round(height * scale))
    bitmap = pypdfium2.PdfBitmap.new_native(columns, rows, pypdfium2.raw.FPDFBitmap_Gray)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, columns, rows)
    # PDFium rounds an image's edges outwards, so they are kept just inside.
    across, down = (columns - 2 * _INSET) / width, (rows - 2 * _INSET) / height
    matrix = pypdfium2.raw.FS_MATRIX(across, 0, 0, down, _INSET, _INSET)
    pypdfium2.raw.FPDF_RenderPageBitmapWithMatrix(
        bitmap, page, matrix, pypdfium2.raw.FS_RECTF(0, 0, columns, rows), 0
    )
    grey = np.array(bitmap.to_numpy(), np.uint8).reshape(rows, columns)
    # PDFium draws nothing, and says nothing, where it cannot decode an image.
    if grey.min() == 255:
        for image in images:
            image.get_bitmap()
    return grey


def _scale(images: list[pypdfium2.PdfImage], page_area: float) -> float:
    """Pixels a point. A scan may be stored in strips, or as a sharp mask over a coarse background."""
    placed = []
    for image in images:
        a, b, c, d, _, _ = _placement(image).get()
        if area := abs(a * d - b * c):
            placed.append((area, math.sqrt(math.prod(image.get_px_size()) / area)))
    if sum(area for area, _ in placed) < 0.5 * page_area:
        return _USUAL_SCALE
    largest = max(area for area, _ in placed)
    scale = max(scale for area, scale in placed if area > 0.2 * largest)
    # So coarse a picture is only the background of what is drawn over it.
    return scale if scale**2 * page_area > 1.2e6 else max(scale, _USUAL_SCALE)


def _placement(item: pypdfium2.PdfObject) -> pypdfium2.PdfMatrix:
    matrix = item.get_matrix()
    return matrix if item.container is None else matrix.multiply(_placement(item.container))
