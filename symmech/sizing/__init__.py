"""The least or greatest value of one symbol that meets several requirements."""
