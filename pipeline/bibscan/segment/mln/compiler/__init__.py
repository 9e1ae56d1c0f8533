"""From statements to clauses, each assigned to the fastest solver that can take it."""
