"""The Markov logic engine: rules are parsed, compiled, grounded on a batch of entries, and solved."""
