"""Word 2003 XML, in which FineReader saves formatted text."""
