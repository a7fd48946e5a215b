"""The judge of a line that follows from earlier ones."""
