"""A strip as Tesseract reads it best."""

import cv2
import numpy as np

from bibscan.ocr.lines import Grey
from bibscan.ocr.tesseract.messages import Picture

_HEIGHT = 48  # what its Latin network takes; it scales any other
_DARKER = (255 * np.linspace(0, 1, 256) ** 1.5).round().astype(np.uint8)


def picture_of(strip: Grey, stretch: float) -> Picture:
    """Tesseract's time goes by the width, and at less than nine tenths of ours its errors rise."""
    # With less room below the line, it takes full stops for commas.
    padded = np.pad(strip, ((3, 5), (0, 0)), constant_values=255)
    # Softened and darkened, the steps of a 1-bit scan and the breaks in hairlines close up.
    soft = cv2.GaussianBlur(padded, (0, 0), 0.6)
    width = max(round(0.9 * stretch * strip.shape[1]), 1)
    return Picture(width, _HEIGHT, cv2.LUT(cv2.resize(soft, (width, _HEIGHT)), _DARKER).tobytes())
