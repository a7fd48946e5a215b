"""A derivation: its data, its steps, what they claim, and its results."""
