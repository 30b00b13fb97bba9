"""Columns: buckling from the differential equation, and design against it."""
