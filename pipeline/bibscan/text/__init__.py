"""What all stages know about letters."""
