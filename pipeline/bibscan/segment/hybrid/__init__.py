"""A CRF's probabilities as evidence for the Markov logic network."""
