"""Text to expressions, units, and expressions to LaTeX, MathML and text."""
