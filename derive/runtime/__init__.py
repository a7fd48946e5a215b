"""Time limits, worker processes, and files written whole."""
