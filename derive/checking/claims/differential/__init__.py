"""The claim that a line follows from earlier ones by calculus. `judge.py` lists the kinds."""
