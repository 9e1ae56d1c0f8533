"""What each stage reads besides its input. A change in any of it gives the stage a new key."""

from collections.abc import Callable, Iterable
from pathlib import Path

from msgspec.structs import replace

from bibscan.entries import stage as entries
from bibscan.evidence import stage as evidence
from bibscan.load import stage as load
from bibscan.ocr import stage as ocr
from bibscan.preprocess import stage as preprocess
from bibscan.profile import Profile
from bibscan.records.report import STAGES
from bibscan.segment import stage as segment
from bibscan.tasks.work.digests import digest, digest_file
from bibscan.tasks.work.receipt import Recipe


def preprocess_recipe(settings: preprocess.PreprocessSettings) -> Recipe:
    return _recipe(preprocess.VERSION, settings)


def ocr_recipe(settings: ocr.OcrSettings, *, needs_tesseract: bool) -> Recipe:
    # More patience with a slow page is no reason to read all the others again.
    recipe = _recipe(ocr.VERSION, replace(settings, timeout=ocr.OcrSettings().timeout))
    return recipe | ({"Tesseract": ocr.engine_version(settings)} if needs_tesseract else {})


def entries_recipe(settings: entries.EntrySettings) -> Recipe:
    return _recipe(entries.VERSION, settings)


def evidence_recipe(profile: Profile) -> Recipe:
    recipe = _recipe(evidence.VERSION, profile.settings("evidence", evidence.EvidenceSettings))
    return (
        recipe
        | _knowledge(profile, lambda name: not name.endswith(".mln"))
        | _files(evidence.outside_files(profile))
    )


def segment_recipe(profile: Profile, model: Path | None) -> Recipe:
    recipe = _recipe(segment.VERSION, profile.settings("segment", segment.SegmentSettings))
    return recipe | _knowledge(profile, lambda name: True) | _files([model] if model else [])


def load_recipe(profile: Profile) -> Recipe:
    recipe = _recipe(load.VERSION, profile.settings("load", load.LoadSettings))
    return recipe | _files([profile.path("profile.toml"), *load.outside_files(profile)])


def changes(before: Recipe, now: Recipe) -> list[str]:
    return [f"{name} changed" for name in before | now if before.get(name) != now.get(name)]


def _recipe(version: int, settings: object) -> Recipe:
    return {"the stage's version": str(version), "a setting": digest(settings)}


def _knowledge(profile: Profile, wanted: Callable[[str], bool]) -> Recipe:
    """Rules and word lists can name one another, so every file counts that no other stage claims."""
    claimed = {f"{stage}.toml" for stage in STAGES}
    tables = set(load.outside_files(profile))
    return {
        name: digest_file(path)
        for name, path in profile.files().items()
        if name not in claimed and path not in tables and wanted(name)
    }


def _files(paths: Iterable[Path]) -> Recipe:
    return {path.name: digest_file(path) for path in paths}
