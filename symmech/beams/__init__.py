"""Beams, by singularity functions."""
