from pathlib import Path
from typing import Any

import click

from bibscan.cli import options
from bibscan.errors import UsageError
from bibscan.project import open_project


@click.command("inspect")
@options.root
@click.option("--volume", "volumes", multiple=True, metavar="NAME", help="Only this volume; may be repeated.")
@click.option(
    "--page",
    "pages",
    multiple=True,
    metavar="PAGE",
    help="Only this page: its file's name or its printed number; may be repeated.",
)
@click.option(
    "--entry",
    "entries",
    multiple=True,
    metavar="NUMBER",
    help="Only the pages of the entry with this number or id; may be repeated.",
)
@click.option("--prepared", is_flag=True, help="Draw over the cleaned page that was read, not over the scan.")
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    default="inspection",
    show_default=True,
    metavar="DIR",
    help="Where the pictures go.",
)
@options.work
@options.config
def command(
    root: Path | None,
    volumes: tuple[str, ...],
    pages: tuple[str, ...],
    entries: tuple[str, ...],
    prepared: bool,
    out: Path,
    **given: Any,
) -> None:
    """Draw columns, entries, styles and fields over each scan, and print the pictures' paths."""
    from bibscan.inspection.volumes import Inspector, choose_pages
    from bibscan.sources.discovery import find_volumes, list_sources
    from bibscan.tasks.results import loaded_names, loaded_volume

    project = open_project(root=root, **given)
    if out.resolve().is_relative_to(project.root):
        raise UsageError(f"--out {out}: it lies among the scans, which are never written to")
    if not (names := volumes or loaded_names(project.work)):
        raise UsageError(
            f"work folder {project.work}: no volume has been loaded from it; `bibscan run` first"
        )
    on_disk = find_volumes(project.root) if not prepared and (root or project.root.exists()) else {}
    chosen_any = False
    for name in names:
        volume, read = loaded_volume(project.work, name)
        if chosen := choose_pages(volume, pages, entries):
            chosen_any = True
            sources = list_sources(on_disk[name], on_disk.values()) if name in on_disk else ()
            inspector = Inspector(volume, read, project.work, None if prepared else sources)
            for path in inspector.save(chosen, out, warn=lambda message: click.echo(message, err=True)):
                click.echo(path)
    if not chosen_any:
        wanted = [*(f"page {page}" for page in pages), *(f"entry {entry}" for entry in entries)]
        raise UsageError(f"volume {', '.join(names)}: it has no {' or '.join(wanted) or 'pages'}")
