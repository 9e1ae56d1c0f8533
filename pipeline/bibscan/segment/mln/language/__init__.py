"""The text of rule files, and the statements that it is read into."""
