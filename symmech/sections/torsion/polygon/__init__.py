"""Torsion of any outline, by rational approximation in floating point."""
