"""The preprocess stage: from a scan to clean, upright pages with their columns."""
