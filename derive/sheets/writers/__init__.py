"""An outline as a file. A new format is a module with a `Writer`, and a row of the table in formats.py."""
