"""Viterbi and forward-backward, under all clauses that single moves decide."""
