"""The entries stage: from the lines of a volume to its entries, headings and other text."""
