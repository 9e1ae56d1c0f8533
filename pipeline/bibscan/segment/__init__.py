"""The segment stage: a type and fields for each entry."""
