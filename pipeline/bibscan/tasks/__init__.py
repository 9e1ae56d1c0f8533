"""The stages as Luigi tasks with checkpoints on disk: `luigi --module bibscan.tasks Run --project DIR`."""

from bibscan.tasks.graph import (
    GatherEvidence,
    LoadVolume,
    PreprocessPages,
    ReadPages,
    Run,
    SegmentVolume,
    SplitEntries,
)

__all__ = [
    "GatherEvidence",
    "LoadVolume",
    "PreprocessPages",
    "ReadPages",
    "Run",
    "SegmentVolume",
    "SplitEntries",
]
