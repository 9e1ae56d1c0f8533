"""Measurements of accuracy, speed and memory. Run one with `make bench-NAME DATA=folder`."""
