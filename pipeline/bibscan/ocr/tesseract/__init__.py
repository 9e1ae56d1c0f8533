"""Tesseract, kept at a safe distance: finding it, and running it in a child process."""
