"""What a profile's `ocr.toml` can say."""

from typing import Annotated, Literal

from msgspec import Meta

from bibscan.records.base import Settings

# Names as `tesseract -l` takes them: "Latin", "script/Latin", "deu+tur".
Model = Annotated[str, Meta(pattern=r"^\w[\w/-]*(\+\w[\w/-]*)*$")]


class OcrSettings(Settings, frozen=True):
    language: Model = "Latin"
    other_scripts: tuple[Model, ...] = ("ell", "rus")  # tried on what `language` reads badly
    engine: Literal["auto", "resident", "command"] = "auto"
    text_layer: Literal["auto", "always", "never"] = "auto"  # whether a PDF's own text is used
    timeout: Annotated[float, Meta(gt=0, le=86400)] = 300.0  # seconds for one page
