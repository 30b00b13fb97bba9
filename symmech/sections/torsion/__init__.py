"""Saint-Venant torsion by Prandtl's stress function."""
