"""Each file states one theory: its variables, its laws, and its pairs."""
