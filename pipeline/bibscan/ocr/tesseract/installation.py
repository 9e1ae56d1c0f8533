"""Which Tesseract this machine has, and where its models are."""

import hashlib
import importlib.metadata
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.ocr.settings import OcrSettings

# Searched where there is no `tesseract` command to ask.
_PREFIXES = (sys.prefix, "/usr", "/usr/local", "/opt/homebrew")
_FOLDERS = ("share/tesseract-ocr/*/tessdata", "share/tesseract/tessdata", "share/tessdata")
_SCRIPT_PACKAGES = {"Latin": "latn", "Greek": "grek", "Cyrillic": "cyrl", "Fraktur": "frak", "Arabic": "arab"}
_NO_COMMAND = "Tesseract is not installed; on Debian or Ubuntu: apt install tesseract-ocr"


@dataclass(frozen=True)
class Installation:
    tessdata: Path
    resident: bool  # whether to try tesserocr
    models: dict[str, str]  # each name in the settings, as this Tesseract spells it

    @staticmethod
    def find(settings: OcrSettings) -> "Installation":
        resident = settings.engine != "command" and importlib.util.find_spec("tesserocr") is not None
        if settings.engine == "resident" and not resident:
            raise UsageError('ocr.toml: engine = "resident" needs tesserocr; pip install tesserocr')
        if not resident and not shutil.which("tesseract"):
            raise UsageError(_NO_COMMAND)
        tessdata = _find_tessdata()
        models = {
            model: "+".join(_spelling(name, tessdata) for name in model.split("+"))
            for model in (settings.language, *settings.other_scripts)
        }
        return Installation(tessdata, resident, models)

    def version(self) -> str:
        if self.resident:
            engine = f"tesserocr {importlib.metadata.version('tesserocr')}"
        else:
            engine = _ask("--version").partition("\n")[0]
        names = [name for model in self.models.values() for name in model.split("+")]
        return ", ".join([engine, *(f"{name} {self._fingerprint(name)}" for name in names)])

    def _fingerprint(self, name: str) -> str:
        # The network comes first in the file; the rest is up to 90 MB of dictionary.
        path = self.tessdata / f"{name}.traineddata"
        with path.open("rb") as file:
            return hashlib.sha256(file.read(1 << 19) + b"%d" % path.stat().st_size).hexdigest()[:8]


def _ask(option: str) -> str:
    """What the `tesseract` command answers; nothing if it is missing or broken."""
    try:
        answer = subprocess.run(["tesseract", option], capture_output=True, timeout=20)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return os.fsdecode(answer.stdout or answer.stderr)


def _find_tessdata() -> Path:
    if prefix := os.environ.get("TESSDATA_PREFIX"):
        nested = Path(prefix) / "tessdata"
        return (nested if nested.is_dir() else Path(prefix)).absolute()
    if listed := re.search(r'languages in "(.+)"', _ask("--list-langs")):
        return Path(listed[1]).absolute()
    for root in _PREFIXES:
        for pattern in _FOLDERS:
            if found := sorted(Path(root).glob(pattern)):
                return found[-1]
    raise UsageError(f"{_NO_COMMAND}, or set TESSDATA_PREFIX to the folder of its models")


def _spelling(name: str, tessdata: Path) -> str:
    """Debian keeps the script models beside the languages, and other systems in a folder `script`."""
    bare = name.removeprefix("script/")
    for spelling in (name, bare, f"script/{bare}"):
        if (tessdata / f"{spelling}.traineddata").is_file():
            return spelling
    package = f"script-{_SCRIPT_PACKAGES[bare]}" if bare in _SCRIPT_PACKAGES else bare.replace("_", "-")
    raise UsageError(
        f"{tessdata}: Tesseract's model {bare} is missing; "
        f"on Debian or Ubuntu: apt install tesseract-ocr-{package.lower()}"
    )
