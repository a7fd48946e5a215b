"""An outline as LaTeX, PDF or HTML."""
