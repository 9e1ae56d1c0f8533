"""The work folder: checkpoints, digests of the scans, and what each volume was loaded from."""
