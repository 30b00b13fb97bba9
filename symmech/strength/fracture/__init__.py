"""Linear elastic fracture mechanics in mode I."""
