"""From labelled stretches of text to values: persons, years, pages, places, appearances and links."""
