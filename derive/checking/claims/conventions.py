"""In a table of identities some letters are special functions or constants, and nothing arbitrary."""

import re
from collections import Counter
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.language import Reason
from derive.notation.letters import ARBITRARY_FUNCTIONS, SPECIAL_FUNCTIONS, SPECIAL_SEQUENCES
from derive.notation.meaning.operations import listed
from derive.notation.tree import Brackets, Expr, Name, Power, Product, name_of
from derive.notation.vocabulary import MARKS
from derive.working.forms import nodes_of

_CONSTANTS = {"γ": sp.EulerGamma, "φ": sp.GoldenRatio, "ϕ": sp.GoldenRatio, "G": sp.Catalan}
_BAR = MARKS["\\bar"]


def conjugated(both: sp.Tuple) -> tuple[sp.Tuple, frozenset[str]]:
    """With each barred symbol as a conjugate, and the names of the symbols that are conjugated."""
    plain = {each: each.name.replace(_BAR, "") for each in both.free_symbols if _BAR in each.name}
    values = {each: -sp.I if name in ("i", "j") else sp.conjugate(sp.Symbol(name)) for each, name in plain.items()}
    return both.xreplace(values) if values else both, frozenset(plain.values())


def with_constants(both: sp.Tuple, ranged: frozenset[str]) -> sp.Tuple | None:
    """With γ, φ and G as the constants of Euler, of the golden ratio and of Catalan. None if it has none of them."""
    values = {each: _CONSTANTS[each.name] for each in both.free_symbols if each.name in _CONSTANTS.keys() - ranged}
    return both.xreplace(values) if values else None


def doubt_of_letters(both: sp.Tuple, *trees: Expr) -> Reason | None:
    """The `trees` are the sides as they were written."""
    functions = {str(call.func) for call in both.atoms(AppliedUndef)}
    names = {name for name in functions if _stem(name) not in ARBITRARY_FUNCTIONS or "^(" in name}
    names |= {name for name in functions if "_" in name and _stem(name) in SPECIAL_SEQUENCES}
    names |= {each.name for each in both.free_symbols if "_" in each.name and _stem(each.name) in SPECIAL_SEQUENCES}
    names |= {each.name for each in both.free_symbols if each.name.startswith("(")}  # Pochhammer's (x)_n
    names |= {name for name in _only_before_brackets(trees) if _stem(name) in SPECIAL_FUNCTIONS or len(_stem(name)) > 2}
    return Reason("excuses.special_letters", names=listed(frozenset(names))) if names else None


def _only_before_brackets(trees: tuple[Expr, ...]) -> set[str]:
    """The names that were read as factors, though `ζ(2s)` may be the value of a function."""
    nodes = list(nodes_of(*trees))
    pairs = (pair for node in nodes if isinstance(node, Product) for pair in pairwise(node.factors))
    called = Counter(name_of(_base(name)) for name, after in pairs if isinstance(_base(after), Brackets))
    return {
        name
        for name, count in Counter(node.text for node in nodes if isinstance(node, Name)).items()
        if count == called[name]
    }


def _base(factor: Expr) -> Expr:
    return factor.base if isinstance(factor, Power) else factor


def _stem(name: str) -> str:
    return re.split(r"[_^']", name)[0]
