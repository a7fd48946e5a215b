"""Files of every format to one Document.

A reader in `formats/` takes the text out of a file, and `inclusion` splices in what LaTeX would: that is a
`Manuscript`, plain data. A `Document` finds its `blocks`, and tokenises each formula only when it is asked for.
"""
