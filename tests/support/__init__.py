"""Servers, pages and records that the tests make for themselves."""
