"""Reads OCR that exists already, so that Tesseract need not run."""
