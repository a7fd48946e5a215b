"""Plain text. People mark it up much as they do Markdown, but an indented line is no code."""

from derive.documents.files import decode, tidy
from derive.documents.formats import markdown
from derive.documents.markup import Markup


def extract(content: bytes | str) -> tuple[str, list[int]]:
    return tidy(content if isinstance(content, str) else decode(content)), []


def mark_up(text: str) -> Markup:
    return markdown.mark_up(text, indents_code=False)
