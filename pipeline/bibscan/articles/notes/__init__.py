"""References among the prose of notes, after BILBO (Kim et al. 2012)."""
