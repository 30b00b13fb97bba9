"""Bounds on input, far above real use. docs/limits.md lists them for users."""

FILE_BYTES = 2_000_000
EXPRESSION_CHARACTERS = 10_000
NESTING = 50
EXPONENT = 100
DIGITS = 300
EXPANDED_TERMS = 200_000
PARTS = 5_000
SYMBOLS = 200
