"""Exact arithmetic, with no mechanics in it."""
