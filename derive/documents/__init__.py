"""A reader for each format of file, all giving one Document."""
