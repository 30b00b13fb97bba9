"""Problem files and claim tables to models."""
