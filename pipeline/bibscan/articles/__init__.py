"""References inside articles: notes, citations in the text, and their links."""
