"""Rigorous enclosures, in ball arithmetic."""
