"""Where entries, headings and the list itself begin and end."""
