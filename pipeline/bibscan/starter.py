"""A new project: its bibscan.toml, its own copy of a profile, and perhaps the sample pages."""

import shutil
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.profile import SHIPPED, Profile
from bibscan.project import PROJECT_FILE


def create_project(folder: Path, profile: str | Path, *, sample: bool) -> None:
    source = Profile.load(profile)
    samples = SHIPPED / "sample" / source.name
    if sample and not samples.is_dir():
        raise UsageError(f"profile {profile}: only the shipped profiles come with sample pages")
    copies = {Path(PROJECT_FILE): SHIPPED / PROJECT_FILE}
    copies |= {Path("profile", name): path for name, path in source.files().items()}
    if sample:
        copies |= {"scans" / path.relative_to(samples): path for path in samples.rglob("*") if path.is_file()}
    for name in copies:
        if (folder / name).exists():
            raise UsageError(f"{folder / name}: it exists already, and init overwrites nothing")
    try:
        (folder / "scans").mkdir(parents=True, exist_ok=True)
        for name, path in copies.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / name)
    except OSError as error:
        raise UsageError(f"{error.filename or folder}: {error.strerror}") from error
