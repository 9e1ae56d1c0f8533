"""The text and the id of an entry."""
