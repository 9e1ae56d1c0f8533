"""The shipped names, places and phrases of each language, which references are also rendered from."""

import re

from bibscan.files.toml import read_toml
from bibscan.profile import SHIPPED

MODELS = SHIPPED / "models"

Vocabulary = dict[str, list[str]]


def vocabularies() -> dict[str, Vocabulary]:
    return {
        path.stem: {name: re.split(r"[|\n]", items) for name, items in read_toml(path).items()}
        for path in sorted((MODELS / "vocabulary").glob("*.toml"))
    }
