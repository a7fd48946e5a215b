"""Braces that print nothing and group nothing, as in `{Z}_{0}`, `{\\sin}^2` and `5 {\\color{red} - 3}`."""

from derive.notation.tokens.scanner import Token, awaits_argument
from derive.notation.vocabulary import ACCENTS, CLAIMS, FUNCTIONS, OPERATORS, words

_TAKES_GROUP = words("^ _ √ ∠") | frozenset(ACCENTS)
_JOINTS = (OPERATORS | CLAIMS) - words("^ _")
_OPERAND_ENDS = words(r") ] } \} ! % °")
_DIFFERENTIALS = words("d ∂ Δ")


def without_idle_braces(tokens: list[Token]) -> list[Token]:
    done: list[Token] = []
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.text == "{" and token.kind == "sign":
            opened.append(len(done))
        elif token.text == "}" and token.kind == "sign" and opened:
            start = opened.pop()
            if done[start].tex and _are_idle(done, start, tokens[index + 1 : index + 7]):
                brace = done.pop(start)
                done[start : start + 1] = [each._replace(gap=max(each.gap, brace.gap)) for each in done[start:][:1]]
                continue
        done.append(token)
    return done


def _are_idle(done: list[Token], start: int, following: list[Token]) -> bool:
    """Whether the group that opens at `start`, and ends with `done`, can do without its braces."""
    before = done[start - 1] if start else Token("sign", "", 0, 0)
    if before.text in _TAKES_GROUP or before.kind == "command" or awaits_argument(done, start):
        return False
    is_radicand = before.text == "]" and any(token.text == "√" for token in done[max(0, start - 12) : start])
    if is_radicand or (before.text in FUNCTIONS and before.text not in ("min", "sec")):
        return False
    inside, after = done[start + 1 :], "".join(token.text for token in following)
    if not inside:  # A script after them may stand before its letter, as in {}_2F_1.
        return not after.startswith(("^", "_")) or "∘" in after[:3] or "°" in after[:3] or "'" in after[:3]
    first = inside[0]
    if inside[-1].text in _JOINTS and (len(inside) == 1 or inside[-2].text not in ("^", "_")):
        return True
    if first.text in _JOINTS:
        follows_operand = before.kind in ("word", "number") or before.text in _OPERAND_ENDS
        return first.text in CLAIMS or (
            follows_operand and before.text not in _DIFFERENTIALS and not _ends_script(done, start)
        )
    if after.startswith("^") and all(token.upright for token in inside) and first.kind == "word":  # {kg/m}^3
        return all(token.text not in ("+", "-", "^") for token in inside)
    if after.startswith("^") and before.text == "{" and start > 1 and done[start - 2].text == "}":
        spelt = "".join(token.text for token in inside)
        if len(spelt) == 2 and spelt[0] in "d∂" and spelt[1].isalpha():  # the {dx}^2 under a fraction bar
            return True
    scripts = _scripts(inside)
    if scripts is None or after[:1] in scripts:
        return False
    is_named = first.text in FUNCTIONS or after.startswith(("_", "'", "("))
    is_named |= before.text == "{" and after.startswith("^")
    return is_named or first.text in _DIFFERENTIALS or before.text in _DIFFERENTIALS


def _ends_script(done: list[Token], end: int) -> bool:
    """Whether the bounds of an operator end here, so that the group is its operand: `\\int_0^1{-x}`."""
    while end > 1:
        depth, at = 0, end - 1
        while at and (depth := depth + (done[at].text == "}") - (done[at].text == "{")):
            at -= 1
        if not at or done[at - 1].text not in ("^", "_"):
            break
        end = at - 1
    return done[end - 1].text in FUNCTIONS or done[end - 1].text in ("∫", "∑", "∏")


def _scripts(inside: list[Token]) -> set[str] | None:
    """The signs of the scripts, if that is all that follows one letter or function."""
    first = inside[0]
    if not (
        first.text == "∂"
        or (first.kind == "word" and (len(first.text) == 1 or first.upright or first.text in FUNCTIONS))
    ):
        return None
    signs: set[str] = set()
    depth, is_due = 0, False
    for token in inside[1:]:
        if not depth and not is_due:
            if token.text not in ("^", "_", "'"):
                return None
            signs.add(token.text)
            is_due = token.text != "'"
        else:
            depth, is_due = depth + (token.text == "{") - (token.text == "}"), False
    return signs
