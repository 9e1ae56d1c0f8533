"""Using the database: search, corrections, export and reports."""
