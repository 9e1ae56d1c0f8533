"""Where in a batch of entries each clause applies."""
