"""Theories of failure under static load."""
