"""Shafts in torsion and bars in tension: one equation in two vocabularies."""
