"""The microwave catalogue: one problem a file, in topic folders."""
