"""Correcting entries. These routes exist only where the site was started with a password."""
