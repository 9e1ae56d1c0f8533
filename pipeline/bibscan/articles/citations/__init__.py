"""Citations in the text and their references, after Powley and Dale (2007)."""
