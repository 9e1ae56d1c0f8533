"""What is known of lines from their page alone: margins, running heads, footnotes."""
