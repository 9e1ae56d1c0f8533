"""The tables of a bibscan database and their migrations."""
