"""Springs and their networks, impact, and the two-mass model."""
