import os
import random

import pytest

from bibscan.records.entry import Entry
from bibscan.records.volume import Heading, Volume
from bibscan.tasks.work import digests
from bibscan.tasks.work.checkpoint import Checkpoint, DamagedCheckpointError

VOLUME = Volume("3", entries=(Entry("Işık\n\u2028"), Entry("Öz")), headings=(Heading("A", "Allgemeines"),))


@pytest.fixture
def checkpoint(tmp_path):
    checkpoint = Checkpoint(tmp_path / "key.jsonl")
    checkpoint.write_volume(VOLUME)
    return checkpoint


def test_a_volume_comes_back_as_it_was_written(checkpoint):
    assert checkpoint.read_volume() == VOLUME


def test_a_checkpoint_cut_anywhere_does_not_count(checkpoint):
    for size in reversed(range(checkpoint.path.stat().st_size)):
        os.truncate(checkpoint.path, size)
        assert not checkpoint.exists()


def test_a_changed_byte_is_never_read_as_data(checkpoint):
    whole, chance = checkpoint.path.read_bytes(), random.Random(2)
    for place in range(len(whole)):
        damaged = bytearray(whole)
        damaged[place] ^= chance.randrange(1, 256)
        checkpoint.path.write_bytes(damaged)
        with pytest.raises(DamagedCheckpointError):
            checkpoint.read_volume()
        assert not checkpoint.path.exists()


def test_only_changed_scans_are_read_for_their_digest(tmp_path, monkeypatch):
    same, replaced = tmp_path / "1.tif", tmp_path / "2.tif"
    same.write_bytes(b"one")
    replaced.write_bytes(b"two")
    before = digests.digest_files([same, replaced], tmp_path / "cache", save=True)
    replaced.write_bytes(b"second")
    read, digest_file = [], digests.digest_file
    monkeypatch.setattr(digests, "digest_file", lambda path: read.append(path) or digest_file(path))
    after = digests.digest_files([same, replaced], tmp_path / "cache", save=True)
    assert read == [replaced]
    assert (after[same] == before[same], after[replaced] == before[replaced]) == (True, False)
