"""Which terms around the dots make up the progression, and the ∑ or ∏ that takes their place."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from derive.errors import DeriveError
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.dots.patterns import PLACE, value_of
from derive.notation.dots.progressions import Progression, progressions
from derive.notation.limits import Unreadable
from derive.notation.rebuilding import tree_for, with_children
from derive.notation.tree import Expr, Measure, Name, Opaque, Product, Series, Signed, Sum, is_dots, without_minus
from derive.runtime.faults import algebra_may_fail

_COUNTERS = "kmrlq"
_MOST_TERMS = 12
_MOST_READINGS = 3


def with_dots_read(tree: Expr, reading: Reading, known: Collection[str]) -> Expr:
    """Dots whose pattern is not plain stay as they are. `known` holds the names that have values."""
    if not tree.children:
        return tree
    tree = with_children(tree, lambda child: with_dots_read(child, reading, known))
    if not isinstance(tree, Sum | Product) or not any(map(is_dots, tree.children)):
        return tree
    is_power_series = is_dots(tree.children[-1]) and any(
        isinstance(node, Name) and node.text not in known for node in tree.walk()
    )
    ways = _ways(tree, is_power_series)
    if not ways:
        return tree
    taken = 0
    while taken + 1 < len(ways) and not reading.choose(ways[taken][0], ways[taken + 1][0]):
        taken += 1
    reading.assume(ways[taken][0])
    return replace(ways[taken][1], span=tree.span)


@lru_cache(maxsize=256)
def _ways(tree: Sum | Product, may_be_power_series: bool) -> list[tuple[Reason, Expr]]:
    parts = tree.children
    at = next(index for index, part in enumerate(parts) if is_dots(part))
    before, after = parts[:at], parts[at + 1 :]
    is_endless = not after or (len(after) == 2 and is_dots(after[1]))
    written = [*before, *after[:1]]
    if not 0 < at <= _MOST_TERMS or any(isinstance(node, Measure | Opaque) for each in written for node in each.walk()):
        return []
    try:
        with algebra_may_fail():
            if not after and may_be_power_series and all(_is_of_powers(value_of(each)) for each in before):
                return []  # Its terms need follow no pattern, and it is judged as an expansion.
            for start in range(len(before) - isinstance(tree, Product)):
                if _may_start(before, start) and _signs_go_on(before[start:], parts[at]):
                    found = progressions(before[start:], after[0] if after else None, is_endless=is_endless)
                    if 0 < len(found) <= _MOST_READINGS:
                        rest = () if is_endless else after[1:]
                        return [_way(tree, each, before[:start], rest) for each in found]
    except (DeriveError, Unreadable):
        pass
    return []


def _is_of_powers(term: sp.Expr) -> bool:
    return bool(term.is_rational_function()) and not sp.denom(term).has(sp.Add)


def _may_start(terms: tuple[Expr, ...], start: int) -> bool:
    """Terms before the pattern must stand out from it, or the primes would be 2 and then the odd numbers."""
    count = len(terms) - start
    if not start or count > 3:
        return True
    outside, first = terms[start - 1 : start + 1]
    is_subtracted = not isinstance(outside, Signed) and all(isinstance(term, Signed) for term in terms[start:])
    has_own_names = bool(value_of(outside).free_symbols - value_of(terms[-1]).free_symbols)
    return (count > 1 and (is_subtracted or has_own_names)) or (count > 2 and type(outside) is not type(first))


def _signs_go_on(terms: tuple[Expr, ...], dots: Expr) -> bool:
    signs = {isinstance(term, Signed) for term in terms}
    is_plain = all(not isinstance(term, Signed) or without_minus(term) is not term for term in terms)
    return is_plain and (len(signs) == 2 or signs == {isinstance(dots, Signed)})


def _way(
    tree: Sum | Product, found: Progression, before: tuple[Expr, ...], after: tuple[Expr, ...]
) -> tuple[Reason, Expr]:
    taken = {node.text for node in tree.walk() if isinstance(node, Name)}
    counter = sp.Symbol(next((letter for letter in _COUNTERS if letter not in taken), "k'"))
    term, low, high = _tidiest(found, counter)
    series = Series(tree_for(term), Name(counter.name), tree_for(low), tree_for(high), isinstance(tree, Product))
    shown = [str(each).replace("**", "^").replace("oo", "∞") for each in (term, low, high)]
    way = _described(term, counter, *shown)
    return way, type(tree)((*before, series, *after)) if before or after else series


def _described(term: sp.Expr, counter: sp.Symbol, shown: str, low: str, high: str) -> Reason:
    """The words may name the kind of the progression, so each kind has a reason of its own."""
    if not term.diff(counter).has(counter):
        return Reason("dots.arithmetic", term=shown, counter=counter.name, low=low, high=high)
    if any(power.exp.has(counter) for power in term.atoms(sp.Pow)):
        return Reason("dots.geometric", term=shown, counter=counter.name, low=low, high=high)
    return Reason("dots.general_term", term=shown, counter=counter.name, low=low, high=high)


def _tidiest(found: Progression, counter: sp.Symbol) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """k from 1 is plainer than k + 1 from 0."""
    first, second = (found.at(found.low + count) for count in (0, 1))
    geometric = Progression(first * (second / first) ** PLACE, sp.S.Zero, found.high - found.low)
    found = geometric if first.is_Rational and second.is_Rational and first and geometric.is_like(found) else found
    shifted = ((found.at(counter - shift), found.low + shift, found.high + shift) for shift in (0, 1, 2))
    return min(shifted, key=lambda each: sp.count_ops(each[0]))
