"""Tables: their headings, their cells as data, and the cells that a formula computes."""
