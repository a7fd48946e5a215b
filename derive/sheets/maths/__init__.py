"""Names, numbers and formulas as the LaTeX that both writers typeset."""
