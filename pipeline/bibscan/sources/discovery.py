"""Finds the volumes under a root folder, and the pages of each."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.ocr.formats.detection import is_ocr_file
from bibscan.records.source import Source
from bibscan.sources.frames import page_frames
from bibscan.sources.names import (
    is_note,
    is_plain_text,
    is_scan,
    is_system_file,
    natural_key,
    page_stem,
    readable,
)

# A work folder or a profile may lie under the root, and their files are no pages.
_OWN_FOLDER_MARKS = ("CACHEDIR.TAG", "profile.toml")


def find_volumes(root: Path) -> dict[str, Path]:
    """Each sub-folder, PDF and multi-page TIFF is a volume, and so are the root's loose pages together."""
    if root.is_file():
        if not _is_page_file(root):
            raise UsageError(f"{root}: neither a scan, a PDF nor an OCR file")
        return {readable(root.stem): root}
    if not root.is_dir():
        raise UsageError(f"{root}: no such folder or file")
    files, folders = _contents(root)
    documents = [path for path in files if _is_document(path)]
    paths = [folder for folder in folders if any(map(_is_page_file, _walk(folder)))] + documents
    taken = {page_stem(path) for path in documents}
    loose = [path for path in files if page_stem(path) not in taken or (is_scan(path) and path not in paths)]
    if any(_is_page_file(path) for path in loose if not (paths and is_plain_text(path))):
        paths.append(root)
    return _named(paths, root)


def list_sources(path: Path, volumes: Iterable[Path] = ()) -> tuple[Source, ...]:
    """A volume's pages in reading order. Those of other `volumes`, which may lie inside it, are left out."""
    if path.is_dir():
        others = frozenset(volumes) - {path}
        folder, files = path, list(_walk(path, others))
        taken = {page_stem(other) for other in others if other.parent == path and is_scan(other)}
        files = [file for file in files if is_scan(file) or page_stem(file) not in taken]
    else:
        folder, files = path.parent, [path, *_companions(path)]
    pages = sorted(_paired(files), key=lambda pair: natural_key(_name(pair[0], folder).rpartition(".")[0]))
    return tuple(source for file, ocr in pages for source in _sources(file, ocr, _name(file, folder)))


def _named(paths: list[Path], root: Path) -> dict[str, Path]:
    """A file's suffix is kept only where it tells two volumes apart."""
    short = {path: readable(path.stem if path.is_file() else path.resolve().name or "root") for path in paths}
    short |= {path: readable(path.name) for path in paths if path != root and path.is_dir()}
    uses = Counter(short.values())
    named: dict[str, Path] = {}
    for path in paths:
        name = readable(path.name) if uses[short[path]] > 1 and path.is_file() else short[path]
        while name in named:
            name += "_"
        named[name] = path
    return {name: named[name] for name in sorted(named, key=natural_key)}


def _contents(folder: Path) -> tuple[list[Path], list[Path]]:
    """Files and sub-folders. A dangling link counts as a file, so that it fails by name."""
    try:
        with os.scandir(folder) as listing:
            found = sorted(
                (entry.name, entry.is_dir())
                for entry in listing
                if not is_system_file(entry.name)
                and (entry.is_file() or entry.is_dir() or entry.is_symlink())
            )
    except OSError as error:
        raise UsageError(f"{folder}: {error.strerror}") from error
    files = [folder / name for name, is_folder in found if not is_folder]
    folders = [folder / name for name, is_folder in found if is_folder]
    return files, [path for path in folders if not _is_own_folder(path) and not _leads_back(path)]


def _is_own_folder(folder: Path) -> bool:
    return any(os.access(folder / mark, os.F_OK) for mark in _OWN_FOLDER_MARKS)


def _leads_back(folder: Path) -> bool:
    return folder.is_symlink() and any(folder.samefile(parent) for parent in folder.absolute().parents)


def _walk(folder: Path, without: frozenset[Path] = frozenset()) -> Iterator[Path]:
    files, folders = _contents(folder)
    yield from (file for file in files if file not in without)
    for inner in folders:
        if inner not in without:
            yield from _walk(inner)


def _is_ocr(path: Path) -> bool:
    return not is_scan(path) and not is_note(path) and is_ocr_file(path)


def _is_page_file(path: Path) -> bool:
    return is_scan(path) or _is_ocr(path)


def _is_document(path: Path) -> bool:
    return path.suffix.lower() == ".pdf" or len(page_frames(path)) > 1


def _companions(path: Path) -> list[Path]:
    if not is_scan(path):
        return []
    stem = page_stem(path)
    return [file for file in _contents(path.parent)[0] if not is_scan(file) and page_stem(file) == stem]


def _paired(files: list[Path]) -> list[tuple[Path, Path | None]]:
    """Each page's main file, with its OCR file: the one beside it, or else in a folder of OCR files."""
    scans = [file for file in files if is_scan(file)]
    readings: dict[str, list[Path]] = defaultdict(list)
    for file in sorted(filter(_is_ocr, files), key=is_plain_text):
        readings[page_stem(file)].append(file)
    scan_stems = Counter(map(page_stem, scans))
    pairs: list[tuple[Path, Path | None]] = []
    for scan in scans:
        stem = page_stem(scan)
        fitting = (
            file for file in readings.get(stem, ()) if scan_stems[stem] == 1 or file.parent == scan.parent
        )
        pairs.append((scan, next(fitting, None)))
    alone = {
        (file.parent, stem): file
        for stem, group in readings.items()
        for file in reversed(group)
        # Among scans, a text file that belongs to none of them is somebody's note.
        if stem not in scan_stems and not (scans and is_plain_text(file))
    }
    return pairs + [(file, file) for file in alone.values()]


def _name(file: Path, folder: Path) -> str:
    return readable("/".join(file.parts[len(folder.parts) :]))


def _sources(file: Path, ocr: Path | None, name: str) -> list[Source]:
    if not is_scan(file):
        return [Source(name, ocr=file)]
    frames = page_frames(file)
    if len(frames) == 1 and file.suffix.lower() != ".pdf":
        return [Source(name, file, frames[0], ocr)]
    return [Source(f"{name}#{number}", file, frame, ocr) for number, frame in enumerate(frames, 1)]
