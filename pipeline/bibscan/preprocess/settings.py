"""What `preprocess.toml` may say. Whatever is "auto" is judged anew for each page."""

from typing import Annotated, Literal

import msgspec

from bibscan.records.base import Settings
from bibscan.sources.limit import MAX_MEGAPIXELS

Auto = Literal["auto"]
Share = Annotated[float, msgspec.Meta(ge=0, le=0.45)]


class PreprocessSettings(Settings, frozen=True):
    rotate: Literal["auto", 0, 90, 180, 270] = "auto"  # degrees clockwise that make the scan upright
    invert: Auto | bool = "auto"
    spread: Auto | bool = "auto"
    columns: Literal["auto", 1, 2, 3, 4] = "auto"
    trim: tuple[Share, Share, Share, Share] = (0, 0, 0, 0)  # left, top, right, bottom of the upright scan
    deskew: bool = True
    dewarp: bool = True
    even_background: bool = True
    despeckle: bool = True
    drop_margins: bool = True
    skip_blank: bool = True
    max_megapixels: Annotated[float, msgspec.Meta(gt=0)] = MAX_MEGAPIXELS
