"""For the rule writer: what is wrong with the rules, and why they label an entry as they do."""
