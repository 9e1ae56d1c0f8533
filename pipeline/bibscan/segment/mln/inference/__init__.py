"""The best labelling and the marginals of grounded clauses."""
