"""Whether the returned results, and the printed working, are right."""
