"""Solution sheets, figures, sweeps and check reports.

worked.py turns a derivation into the outline of outline.py, with its formulas set by maths/ and its figures drawn by
figures/. A writer of writers/ turns the outline into a file, and documents.py joins the two.
"""
