"""Trees to exact values with their units."""
