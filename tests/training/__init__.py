"""Rebuilds the glyph network that ships with the ocr stage."""
