"""What each `=` in a document claims, given the lines before it."""
