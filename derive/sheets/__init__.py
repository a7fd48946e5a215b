"""Solution sheets, figures and check reports, as LaTeX, PDF and HTML."""
