"""What every visitor can see, one blueprint a file."""
