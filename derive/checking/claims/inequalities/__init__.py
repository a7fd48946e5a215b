"""The judges of inequalities: as they stand, and as steps from the line above."""
