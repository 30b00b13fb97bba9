"""Results as a Python module that needs only NumPy."""
