"""A Tesseract that fails. It is used where `ocr.toml` says `engine = "command"`."""

import os
import shlex
import shutil


def fake_tesseract(folder, monkeypatch, script):
    """Runs the shell script, such as "sleep 60" or "kill -SEGV $$", before the real one reads anything.

    Gives the fake's path: once that is deleted, Tesseract works again.
    """
    real = shlex.quote(shutil.which("tesseract"))
    fake = folder / "fake-tesseract" / "tesseract"
    fake.parent.mkdir()
    fake.write_text(f'#!/bin/sh\ncase "$1" in --*) exec {real} "$@" ;; esac\n{script}\nexec {real} "$@"\n')
    fake.chmod(0o755)
    monkeypatch.setenv("PATH", str(fake.parent), prepend=os.pathsep)
    return fake
