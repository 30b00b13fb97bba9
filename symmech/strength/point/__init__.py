"""The stress at a point: its transformation, principal values and energy."""
