"""The value of a tree as Arb balls. It shares no algebra with `meaning`, so that each can check the other."""
