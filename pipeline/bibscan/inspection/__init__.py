"""Pictures that show what bibscan made of a page."""
