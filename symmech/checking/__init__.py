"""Checks a printed entry against a solution: proof, rounding, or a counterexample and its cause."""
