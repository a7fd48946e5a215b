"""One formula, from its characters to a typed tree, and from the tree to an exact value."""
