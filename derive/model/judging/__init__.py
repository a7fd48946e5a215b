"""What steps claim, and the verdicts on it."""
