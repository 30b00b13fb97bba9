"""Expressions to accurate numbers and functions."""
