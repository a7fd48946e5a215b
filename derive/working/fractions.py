"""The form of a sum of partial fractions."""

import re

from derive.notation.tree import Expr, Power, Product, Quotient, Sum, without_minus
from derive.working.forms import names_in, nodes_of

_CONSTANT = re.compile(r"[A-FK](_\d)?|[a-dk](_\d)?")


def is_decomposition(whole: Expr | None, parts: Expr | None) -> bool:
    return whole is not None and isinstance(without_minus(whole), Quotient) and bool(_fractions(parts))


def open_numerators(tree: Expr | None) -> frozenset[str]:
    """The A and B of `A/x + B/(x + 1)`, if each fraction has such a constant."""
    fractions = _fractions(tree)
    below = names_in(*(each.below for each in fractions))
    found = [names_in(each.above) - below for each in fractions]
    is_open = len(below) == 1 and all(names and all(map(_CONSTANT.fullmatch, names)) for names in found)
    return frozenset().union(*found) if is_open else frozenset()


def _fractions(tree: Expr | None) -> list[Quotient]:
    """The terms of a sum, if each has a name in its denominator."""
    terms = [without_minus(term) for term in tree.terms] if isinstance(tree, Sum) else []
    last = (term.factors[-1].bare if isinstance(term, Product) else term for term in terms)
    found = [each for each in last if isinstance(each, Quotient) and names_in(each.below)]
    return found if len(found) == len(terms) else []


def are_fractions_in_s(*sides: Expr | None) -> bool:
    """Each has a power of s in a denominator, and none has another name."""
    if names_in(*sides) != {"s"}:
        return False
    belows = ([node.below for node in nodes_of(side) if isinstance(node, Quotient)] for side in sides)
    return all(any(isinstance(node, Power) and names_in(node) for node in nodes_of(*each)) for each in belows)
