"""Markdown, in the dialects of GitHub, Pandoc, Quarto, MyST and Obsidian at once, since a file does not say which."""

from derive.documents.formats import tabular
from derive.documents.formats.markdown.draft import Draft
from derive.documents.formats.markdown.fences import read_blocks
from derive.documents.formats.markdown.spans import read_spans
from derive.documents.formats.markdown.structure import boundaries, read_tables
from derive.documents.markup import Markup, without_definitions, without_settings
from derive.documents.prose import BREAK
from derive.notation.tokens.glyphs import as_signs


def mark_up(text: str, *, indents_code: bool = True) -> Markup:
    """The cells of a notebook are rendered one by one, so what one leaves open ends with it."""
    draft, marks, start = Draft(text), [], 0
    for cell in text.split(BREAK):
        marks += read_blocks(draft, start, start + len(cell), indents_code=indents_code)
        start += len(cell) + 1
    words = read_spans(draft)
    found = boundaries(draft.visible, words, marks)
    tables = (*read_tables(draft, words), *tabular.tables(draft.text))
    visible, definitions = without_definitions(draft.visible)
    visible = as_signs(without_settings(visible), "markdown")
    return Markup(visible, found, tables, definitions, has_prices=True, skips=tuple(sorted(draft.skips)))
