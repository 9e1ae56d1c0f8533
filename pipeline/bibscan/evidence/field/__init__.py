"""Joint inference at the level of fields: a value that is certain in one entry supports itself in others."""
