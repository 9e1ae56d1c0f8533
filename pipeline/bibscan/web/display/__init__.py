"""Turning records into what a page shows."""
