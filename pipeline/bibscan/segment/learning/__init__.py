"""What the trained methods share: features, word lists, the chain decoder and model files."""
