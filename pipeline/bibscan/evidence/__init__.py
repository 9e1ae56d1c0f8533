"""The evidence stage: what the rest of the corpus, and an outside catalogue, say about each entry."""
