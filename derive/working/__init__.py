"""A document's working: the role and the premises of each statement, known before anything is judged."""
