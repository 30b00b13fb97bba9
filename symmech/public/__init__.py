"""The objects that users hold. Each stands in front of an internal one in core/."""
