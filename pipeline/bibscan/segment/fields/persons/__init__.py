"""From a field of names to persons."""
