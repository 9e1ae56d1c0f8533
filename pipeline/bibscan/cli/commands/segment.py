import sys
from pathlib import Path

import click

from bibscan.cli import options


@click.command("segment")
@click.argument("file", default="-", type=click.Path(path_type=Path, allow_dash=True))
@options.profile
@click.option("--method", metavar="NAME", help="mln, crf, skipchain, hmm or hybrid. [default: the profile's]")
@click.option("--model", type=click.Path(path_type=Path), metavar="FILE", help="A file from `bibscan train`.")
@options.config
def command(
    file: Path, profile: str | None, method: str | None, model: Path | None, config: Path | None
) -> None:
    """Find the type and the fields of each entry in FILE, or in standard input.

    The input is plain text, one entry a line, or JSON Lines with the key "text". The output is JSON Lines.
    """
    import msgspec

    from bibscan.files.decoding import decode, read_text
    from bibscan.project import open_project
    from bibscan.segment.reading import read_entries
    from bibscan.segment.stage import Segmentation

    segmentation = Segmentation(open_project(config, profile=profile).profile, method, model)
    name = "standard input" if file == Path("-") else str(file)
    text = decode(sys.stdin.buffer.read(), name) if file == Path("-") else read_text(file)
    for entry in segmentation.entries(read_entries(text, name)):
        sys.stdout.buffer.write(msgspec.json.encode({"spans": (), **msgspec.to_builtins(entry)}) + b"\n")
