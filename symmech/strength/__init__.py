"""Stress, and whether a part can bear it: yield, fatigue, fracture and reliability."""
