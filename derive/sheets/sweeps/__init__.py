"""Results over a range of one input, as a table or a plot."""
