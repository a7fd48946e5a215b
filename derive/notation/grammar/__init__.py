"""Tokens to trees, by recursive descent over one `Cursor`.

Each public function that takes the cursor is a rule of docs/grammar.md, but for the questions in `lookahead`.
The rules call one another in a circle, so their modules import each other whole.
"""
