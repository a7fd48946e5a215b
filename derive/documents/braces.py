"""What a brace on the left gathers: the cases of a value, or the equations of a system."""

from collections.abc import Collection

from derive.notation.tokens.scanner import Token
from derive.notation.vocabulary import CLAIMS, COMPARISONS

_ROW_MARKS = ("\\\\", "&")


def with_cases(tokens: list[Token], paired: Collection[int]) -> list[Token]:
    """A lone brace after a sign gathers cases, whatever lays out their rows. `paired` are the brackets that close."""
    for at in range(len(tokens) - 2, 0, -1):
        if tokens[at].text != "\\{" or tokens[at - 1].text not in (*CLAIMS, "≔") or at in paired:
            continue
        name, rest = tokens[at]._replace(kind="text", text="cases"), tokens[at + 1 :]
        if rest[0].text == "\\begin":
            tokens = [*tokens[:at], rest[0], name, *rest[2:]]
        elif any(token.text == "\\\\" for token in rest):
            closing = [rest[-1]._replace(kind=kind, text=text) for kind, text in (("sign", "\\end"), ("text", "cases"))]
            tokens = [*tokens[:at], tokens[at]._replace(text="\\begin"), name, *rest, *closing]
    return tokens


def without_branches(tokens: list[Token]) -> list[Token]:
    """Rows such as `= ∞ if a ≤ 1` are the cases of a statement. None holds by itself, or goes on from the row above."""
    for at, token in enumerate(tokens[:-2]):
        if token.text != "\\begin" or not tokens[at + 1].text.endswith("cases"):
            continue
        end = next((each for each in range(at, len(tokens)) if tokens[each].text == "\\end"), at)
        body = [each.text for each in tokens[at + 2 : end] if each.text != "&"]
        if body and body[0] in CLAIMS | COMPARISONS and "\\begin" not in body:
            return [*tokens[:at], token._replace(text=";"), *without_branches(tokens[end + 2 :])]
    return tokens


def with_systems(tokens: list[Token], paired: Collection[int]) -> list[Token]:
    """The row marks of a system get `opens` true. Behind a lone square bracket, whose rows are alternatives, false."""
    marked: list[Token] = []
    around: list[bool | None] = [None]  # for each open environment
    for at, token in enumerate(tokens):
        before = tokens[at - 1].text if at else ""
        if token.text == "\\begin":
            is_braced = before == "\\{" or tokens[at + 1].text.endswith("cases")
            is_choice = before == "[" and at - 1 not in paired
            around.append(True if is_braced else False if is_choice else None)
            marked = marked[:-1] if is_choice else marked
        elif token.text == "\\end" and len(around) > 1:
            around.pop()
        elif token.text in ("\\{", "\\}") and not any(each.text == "\\begin" for each in tokens[at + 1 : at + 2]):
            around[-1] = around[-1] or (at not in paired if token.text == "\\{" else at > len(tokens) - 3) or None
        marked.append(token._replace(opens=around[-1]) if token.text in _ROW_MARKS else token)
    return marked
