"""The files in deploy/, as far as they can be checked without a Docker engine."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import click

from bibscan.cli.main import cli

DEPLOY = Path(__file__).parents[2] / "deploy"


def test_systemd_accepts_the_units(tmp_path):
    for unit in DEPLOY.glob("systemd/*"):
        # It also checks that the programs exist.
        text = unit.read_text().replace("/opt/bibscan/.venv/bin", str(Path(sys.executable).parent))
        (tmp_path / unit.name).write_text(text)
    verdict = subprocess.run(
        ["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True, text=True
    )
    assert (verdict.returncode, "bibscan" in verdict.stderr) == (0, False), verdict.stderr


def test_every_scheduled_command_is_valid_and_lets_copies_settle():
    texts = [
        path.read_text()
        for path in (*DEPLOY.glob("systemd/*"), *DEPLOY.glob("*.cron"), *DEPLOY.glob("*.yaml"))
    ]
    calls = [call for text in texts for call in re.findall(r"[ /]bibscan (run --[^;\n]*)", text)]
    assert len(calls) == 3
    for call in calls:
        command = cli.get_command(click.Context(cli), "run")
        assert command.make_context("run", shlex.split(call)[1:]).params["settle"] > 0
