"""The ocr stage: from prepared pages to lines of words, with their styles."""
