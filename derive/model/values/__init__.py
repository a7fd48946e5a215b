"""A derivation at given data: its inputs, its results and their export."""
