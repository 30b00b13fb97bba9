"""Fluctuating stresses: notches, endurance limits and mean stress criteria."""
