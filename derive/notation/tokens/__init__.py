"""Characters to the tokens that carry meaning."""
