"""Our own look at the letters: what Tesseract does not tell, and a check on what it does."""
