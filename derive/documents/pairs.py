"""A signal and its transform with an arrow between them, as the equation that says the same."""

from itertools import pairwise

from derive.documents.chains import WrittenChain
from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.transforms import TRANSFORMS, Transform
from derive.notation.vocabulary import FUNCTIONS

_OF_SIGNALS = ("e", "u", "δ", "sin", "cos", "sinh", "cosh", "exp")


def with_pairs(chains: list[WrittenChain], tokens: list[Token]) -> list[WrittenChain]:
    """`f ↔ F` becomes `ℒ{f} = F`, with the arrow for its sign."""
    found = chains[:1]
    for before, chain in pairwise(chains):
        left, right = before.sides[-1], chain.sides[0]
        is_pair = chain.arrow in ("⇔", "→") and left and right and not chain.signs
        kinds = [each for each in TRANSFORMS.values() if is_pair and _goes(each, left, right, chain.arrow)]
        inverses = [each for each in TRANSFORMS.values() if is_pair and _goes(each, right, left, chain.arrow)]
        if not (kinds or inverses):
            found.append(chain)
            continue
        arrow = tokens[tokens.index(right[0]) - 1] if right[0] in tokens else right[0]
        if not before.signs and found[-1] is before:
            found.pop()
        sides = [_applied((kinds or inverses)[0], left, is_inverse=not kinds), right]
        found.append(WrittenChain(sides, [arrow._replace(kind="sign", text="=")]))
    return found


def _letters(side: list[Token]) -> set[str]:
    words = (token.text for token in side if token.kind == "word" and token.text not in FUNCTIONS)
    return {letter for word in words if len(word) <= 3 for letter in word}


def _goes(kind: Transform, signal: list[Token], image: list[Token], arrow: str) -> bool:
    """Whether each side has the variable of its own domain only, and they are more than two letters of logic."""
    time, frequencies = kind.times[0], {kind.frequencies[0], *"f" * (kind.letter == "F")}
    here, there = _letters(signal), _letters(image)
    is_signal = any(token.text in _OF_SIGNALS for token in signal)
    is_worked = is_signal or (arrow == "⇔" and any(token.text in ("/", "\\frac", "δ") for token in image))
    has_own = bool(frequencies & there) and time not in there
    return is_worked and time in here and has_own and (kind.letter == "F" or not frequencies & here)


def _applied(kind: Transform, side: list[Token], *, is_inverse: bool) -> list[Token]:
    def mark(text: str, at: int) -> Token:
        return Token("word" if text.isalpha() else "number" if text.isdigit() else "sign", text, at, at, TIGHT)

    opening = ["\\mathcal", kind.letter, *["^", "-", "1"] * is_inverse, "\\{"]
    return [*(mark(text, side[0].start) for text in opening), *side, mark("\\}", side[-1].end)]
