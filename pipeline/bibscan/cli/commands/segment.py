import sys
from pathlib import Path

import click

from bibscan.cli import joint, options
from bibscan.collector import collector_paused


@click.command("segment")
@click.argument("file", default="-", type=click.Path(path_type=Path, allow_dash=True))
@options.profile
@click.option("--method", metavar="NAME", help="mln, crf, skipchain, hmm or hybrid. [default: the profile's]")
@click.option("--model", type=click.Path(path_type=Path), metavar="FILE", help="A file from `bibscan train`.")
@joint.joint
@joint.catalogue
@options.config
def command(
    file: Path, method: str | None, model: Path | None, config: Path | None, **given: str | None
) -> None:
    """Find the type and the fields of each entry in FILE, or in standard input.

    The input is plain text, one entry a line, or JSON Lines with the key "text". The output is JSON Lines.
    """
    from bibscan.project import open_project
    from bibscan.segment.reading import output_line, read_input
    from bibscan.segment.stage import Segmentation

    profile = open_project(config, profile=given["profile"]).profile
    segmentation = Segmentation(joint.with_joint(profile, given["joint"], given["catalogue"]), method, model)
    with collector_paused():
        entries, ids = read_input(file)
        sys.stdout.buffer.writelines(map(output_line, segmentation.corpus(entries), ids))
