"""A judge for each kind of claim that a statement can make, under one reading of its notation."""
