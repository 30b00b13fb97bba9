"""The interference of a scattered stress with a scattered strength."""
