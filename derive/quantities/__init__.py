"""Units, constants, and numbers as people type and print them."""
