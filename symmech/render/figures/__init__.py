"""Figures: laid out once on paper, then written as TikZ or drawn by matplotlib."""
