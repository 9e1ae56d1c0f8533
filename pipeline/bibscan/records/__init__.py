"""Frozen records: all that the stages hand to one another."""
