"""The catalogue's web site."""
