"""Running the function that an author wrote: its symbols, its arguments and its mistakes."""
