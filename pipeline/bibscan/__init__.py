"""Turn scanned printed bibliographies into a relational database."""
