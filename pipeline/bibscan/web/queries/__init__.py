"""What the pages and the JSON API read from the database, in SQL that both databases take."""
