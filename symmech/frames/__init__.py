"""Frames, trusses, curved bars and rings, by Castigliano's theorem."""
