"""The profiles, models and starter project that ship with bibscan."""
