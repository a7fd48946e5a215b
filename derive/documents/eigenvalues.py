"""The numbers after "the eigenvalues are", and the vector after "an eigenvector is", each as a link."""

import re
from dataclasses import replace
from functools import cache

from derive.documents.chains import WrittenChain
from derive.language import cue_pattern
from derive.notation.tokens.scanner import Token

_REACH = 160  # characters
_OPENING, _FORMULA = r"(?:\$|\\\()", r"(?:\$[^$=]+\$|\\\([^=]+?\\\))"


@cache
def _lead() -> re.Pattern[str]:
    """Of the eigenvalues themselves, and not of their signs or of a matrix "whose" they are."""
    return re.compile(
        rf"(?i)(?P<owner>\b{cue_pattern('owner')}(?:\s+\w+){{0,2}}\s+)?(?P<word>\b{cue_pattern('eigenvalues')})"
        rf"(?:\s+\w+\s+(?P<matrix>{_FORMULA}))?\s+{cue_pattern('are')}:?\s+"
        rf"(?:{_FORMULA},?\s*(?:{cue_pattern('and')}\s+)?)*{_OPENING}\s*$"
    )


@cache
def _lead_of_vector() -> re.Pattern[str]:
    return re.compile(
        rf"(?i)(?P<word>\b{cue_pattern('eigenvector')})(?:[^.$\\]|{_OPENING}[^$]{{1,30}}?(?:\$|\\\))){{0,60}}?"
        rf"\s{cue_pattern('is')}:?\s+{_OPENING}\s*$"
    )


def with_eigenvalue(chain: WrittenChain, text: str, start: int, matrices: frozenset[str]) -> WrittenChain:
    """`start` is that of its formula, and `matrices` are the names that are given. The word is the left side."""
    tokens = chain.sides[0]
    if chain.signs or not matrices or not any(token.kind == "number" for token in tokens):
        return chain
    is_column = tokens[0].text in ("\\begin", "(") and all(token.text != "&" for token in tokens)
    if is_column and (found := _lead_of_vector().search(text, max(0, start - _REACH), start)):
        return _stated(chain, Token("word", "ξ", *found.span("word")))
    if any(token.kind in ("word", "text") and token.text not in ("i", "j") for token in tokens):
        return chain
    found = _lead().search(text, max(0, start - _REACH), start)
    if not found or found["owner"] or (found["matrix"] and found["matrix"].strip("$\\() ") not in matrices):
        return chain
    return _stated(chain, Token("word", "λ", *found.span("word")))


def _stated(chain: WrittenChain, name: Token) -> WrittenChain:
    sides, at = [[name], chain.sides[0]], chain.sides[0][0].start
    return replace(chain, sides=sides, signs=[Token("sign", "=", at, at)], listed=[], qualified=False, is_listed=False)
