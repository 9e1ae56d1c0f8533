"""The hidden Markov model of Hetzner (2008)."""
