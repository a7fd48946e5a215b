"""Which capitals of a chain are matrices whose entries are not given."""

import re
from dataclasses import dataclass

from derive.language import cue_pattern
from derive.notation.tree import Expr, Measure, Name, Power, Quotient
from derive.notation.vectors import unmarked
from derive.working.chains import Chain
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Facts

_BEFORE, _AFTER = 3000, 300  # characters


@dataclass(frozen=True)
class MatrixLetters:
    names: frozenset[str]
    may_commute: bool  # The words near them say so.


def spelt_out(name: str) -> list[str]:
    """The AX of `AX = B` is read as one name at first."""
    return list(name) if name.isascii() and name.isalpha() else [name]


def letters_in(*trees: Expr | None) -> frozenset[str]:
    return frozenset(letter for name in names_in(*trees) for letter in spelt_out(name))


def matrix_letters(chain: Chain, facts: Facts, text: str) -> MatrixLetters | None:
    """Nobody divides by a matrix or gives it a unit. A raised T is none, and nor is the identity."""
    letters = {name for name in letters_in(*chain.trees) if re.fullmatch("[A-HJ-ZΛΣ]", unmarked(name))}
    if len(letters) < 2:
        return None
    nodes = list(nodes_of(*chain.trees))
    below = names_in(*(node.below for node in nodes if isinstance(node, Quotient)))
    if letters & below or any(isinstance(node, Measure) for node in nodes):
        return None
    if not re.search(rf"(?i)\b{cue_pattern('matrix')}\b", text[max(0, chain.at - _BEFORE) : chain.at + _AFTER]):
        return None
    raised = names_in(*(node.exponent for node in nodes if isinstance(node, Power))) & set("TH")
    given = {name for name in letters if (fact := facts.get(Name(name))) and fact.is_datum}
    words = text[max(0, chain.at - _AFTER) : chain.at + _AFTER]
    may_commute = bool(re.search(rf"(?i)\b{cue_pattern('commuting')}\b", words))
    return MatrixLetters(frozenset(names), may_commute) if len(names := letters - raised - given) > 1 else None
