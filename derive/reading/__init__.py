"""From text to expression trees with source positions."""
