"""The stress on a cross-section of a straight or curved member."""
