"""What is cancelled or struck out.

Cancellations that pair up leave the value as it was, so the formula is read as it stood before them, and a wrong one is
found. One that stands alone is a correction, and the formula is read without what it strikes.
"""

import re
from typing import NamedTuple

from derive.notation.tokens.scanner import BLANK, Token, joined, take_argument, take_option, tex_tokens
from derive.notation.vocabulary import ARROWS, CLAIMS, SIGNS, TERM_SIGNS, words

STROKES = words(r"\cancel \bcancel \xcancel \cancelto \sout \xout \st \enclose")
_GAPS = words(r"\, \; \: \! ~ \quad \qquad &") | {"\\ "}
_HIGHLIGHTS = words(r"\boxed \enclose \bbox \mathbf \textcolor \color \underline")  # of the corrected number
_SIDE_ENDS = CLAIMS | ARROWS | {"", "\\\\", "\\begin", "\\end"}
_TERM_ENDS = _SIDE_ENDS | TERM_SIGNS | words(r"( ) [ ] { } \right")


class _Stroke(NamedTuple):
    """`new` is what the writer put in the place of `old`."""

    command: Token
    old: list[Token]
    new: list[Token] | None


def resolve_strokes(tokens: list[Token]) -> list[Token]:
    pending = tokens[::-1]
    done: list[Token] = []
    row: list[Token | _Stroke] = []
    depth = 0
    while pending:
        token = pending.pop()
        row.append(_stroke(token, pending) if token.text in STROKES else token)
        depth += (token.text == "{") - (token.text == "}")
        if not pending or (token.text == "\\\\" and not depth):
            done += _resolved(row)
            row = []
    return done


def _stroke(command: Token, pending: list[Token]) -> Token | _Stroke:
    new = take_argument(pending, command) if command.text in ("\\cancelto", "\\enclose") else None
    take_option(pending)
    if command.text == "\\enclose":
        if "strike" not in joined(new or []):
            return command._replace(text="\\boxed")
        new = None
    # A stroke within a stroke changes nothing.
    old = [token for token in take_argument(pending, command) if token.text not in STROKES - {"\\cancelto"}]
    if new is None and re.fullmatch(r"[\d.]+", joined(old)):
        new = _replacement(joined(old), pending)
    return _Stroke(command, old, new)


def _replacement(old: str, pending: list[Token]) -> list[Token] | None:
    """The number beside a struck one, or in its script if it divides that: `\\cancel{12}^3` has no power."""
    ahead = pending[-12:]
    size = len(ahead)
    new: list[Token] = []
    if ahead and ahead[-1].text in ("^", "_"):
        try_group = ahead[-2:-1] and (ahead[-2].text != "{" or any(token.text == "}" for token in ahead))
        new = [token for token in take_argument(ahead, ahead.pop()) if token.text not in _GAPS] if try_group else []
        digits = joined(new)
        if not digits.isdigit() or not int(digits) or (old.isdigit() and len(old) < 20 and int(old) % int(digits)):
            return None
    else:
        while ahead and ahead[-1].text in _GAPS - {"&"}:
            ahead.pop()
        if ahead and ahead[-1].text in _HIGHLIGHTS:
            return []
        while ahead and (ahead[-1].kind == "number" or (new and ahead[-1].text == ".")):
            new.append(ahead.pop())
    if new:
        del pending[len(pending) - size + len(ahead) :]
    return new or None


def _resolved(row: list[Token | _Stroke]) -> list[Token]:
    is_alone = sum(isinstance(part, _Stroke) for part in row) == 1
    done: list[Token] = []
    drops_sign = False
    for index, part in enumerate(row):
        if isinstance(part, Token):
            if not (drops_sign and _sign(part) in CLAIMS):
                done.append(part)
            drops_sign &= part.text in _GAPS
            continue
        before = next((at for at in range(len(done) - 1, -1, -1) if done[at].text not in _GAPS), -1)
        following = (each for each in row[index + 1 : index + 9] if isinstance(each, _Stroke) or each.text not in _GAPS)
        ends = (_sign(done[before]) if before >= 0 else "", _sign(next(following, None)))
        is_side = _SIDE_ENDS.issuperset(ends)
        if is_side and part.new is None and not CLAIMS.isdisjoint(ends):  # It goes with its sign.
            drops_sign = ends[0] not in CLAIMS
            del done[len(done) if drops_sign else before :]
            continue
        kept = _kept(part, ends, is_alone=is_alone or is_side)
        gap = max(part.command.gap, BLANK * (kept is not part.old))
        done += [token._replace(gap=gap) for token in kept[:1]] + kept[1:]
    return done


def _kept(stroke: _Stroke, ends: tuple[str, str], *, is_alone: bool) -> list[Token]:
    command, old, new = stroke
    if any(_sign(token) in CLAIMS for token in old) and not any(token.text == "_" for token in old):
        return tex_tokens("≠" * (len(old) == 1), command)
    if any(_sign(token) in CLAIMS for token in old) and _SIDE_ENDS.issuperset(ends):
        return []
    if new is not None:
        return new if is_alone or joined(new) in ("0", "\\infty") else old
    is_term = _TERM_ENDS.issuperset(ends) and not TERM_SIGNS.isdisjoint(ends)
    if is_alone and is_term and joined(old) != "0":  # It vanishes, is neglected, or was a slip.
        return tex_tokens("?" if all(token.kind != "word" for token in old) else "0", command)
    return old


def _sign(part: Token | _Stroke | None) -> str:
    if part is None:
        return ""
    return SIGNS.get(part.text, part.text) if isinstance(part, Token) else part.command.text
