"""One side of an equation to its tree. It reads all of the side, or raises `Unreadable`."""

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.grammar import arithmetic
from derive.notation.grammar.cursor import Context, Cursor
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Expr


def parse(tokens: list[Token], context: Context, reading: Reading) -> Expr:
    cursor = Cursor(tokens, context, reading)
    try:
        tree = arithmetic.expression(cursor)
        if cursor.peek().kind != "end":
            raise cursor.surprise(Reason("grammar.an_operator"))
        if any(token.text == "…" for token in tokens):
            from derive.notation.dots.reading import with_dots_read

            tree = with_dots_read(tree, reading, context.values)
    except Unreadable as error:
        # The rules cut words into letters, but the writer is shown the start of the word.
        error.at = max((token.start for token in tokens if token.start <= error.at < token.end), default=error.at)
        raise
    except RecursionError:
        raise Unreadable(Reason("grammar.too_deep"), tokens[0].start) from None
    return tree
