"""Laying people's corrections over the machine's reading of a volume."""
