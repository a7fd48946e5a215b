"""The roles that links about vectors and matrices may play."""
