"""Joint inference with an outside catalogue: its records say which words are title, name and place."""
