"""The largest image that is decoded."""

from bibscan.errors import PageError

MAX_MEGAPIXELS = 150.0  # A2 at 600 ppi has 139


def check_size(width: int, height: int, max_megapixels: float) -> None:
    if width * height > max_megapixels * 1e6:
        raise PageError(
            f"{width} x {height} pixels is over the limit of {max_megapixels:g} megapixels"
            " (the preprocess setting max_megapixels)"
        )
