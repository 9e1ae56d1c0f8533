"""Integer programming and MC-SAT, for the clauses that span more than one move."""
