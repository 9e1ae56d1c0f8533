"""For each stage: its key, whether it is done, and the call that does it."""
