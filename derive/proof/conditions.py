"""The part of a domain that bears on a claim."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from sympy import Basic, Symbol
from sympy.logic.boolalg import Boolean

from derive.proof.domain import Domain

ORDERS = (sp.Lt, sp.Le, sp.Gt, sp.Ge)


@lru_cache(maxsize=16384)
def symbols_of(expression: Basic) -> frozenset[Symbol]:
    return frozenset(expression.free_symbols)


def in_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    return sorted(symbols, key=lambda symbol: (symbol.name, getattr(symbol, "dummy_index", 0), _facts(symbol)))


@lru_cache(maxsize=4096)
def _facts(symbol: Symbol) -> list[tuple[str, bool]]:
    return sorted(symbol.assumptions0.items())


def bearing_on(expressions: Iterable[Basic], domain: Domain) -> tuple[Boolean, ...]:
    """The conditions linked to the expressions by a chain of shared symbols, the simplest first."""
    return _bearing_on(frozenset().union(*map(symbols_of, expressions)), tuple(domain.conditions))


@lru_cache(maxsize=1024)
def _bearing_on(symbols: frozenset[Symbol], conditions: tuple[Boolean, ...]) -> tuple[Boolean, ...]:
    split = (part for each in conditions for part in (sp.ordered(each.args) if isinstance(each, sp.And) else [each]))
    kept = [part for part in dict.fromkeys(split) if isinstance(part, Basic) and not _goes_without_saying(part)]
    for symbol in in_order(set().union(*map(symbols_of, kept)) - symbols):
        if _always_fits(symbol, [each for each in kept if symbol in symbols_of(each)]):
            kept = [each for each in kept if symbol not in symbols_of(each)]
    reached = set(symbols)
    while linked := [each for each in kept if symbols_of(each) & reached and not symbols_of(each) <= reached]:
        reached.update(*map(symbols_of, linked))
    return tuple(sorted((each for each in kept if symbols_of(each) & reached or each is sp.false), key=_size))


@lru_cache(maxsize=4096)
def _size(condition: Basic) -> int:
    return sum(1 for _ in sp.preorder_traversal(condition))


@lru_cache(maxsize=4096)
def _goes_without_saying(condition: Boolean) -> bool:
    """Like a > 0 for a positive symbol."""
    if not isinstance(condition, ORDERS) or condition.lts != 0 or not condition.gts.is_Symbol:
        return condition is sp.true
    return bool(condition.gts.is_positive if condition.rel_op in "<>" else condition.gts.is_nonnegative)


def _always_fits(symbol: Symbol, conditions: list[Boolean]) -> bool:
    """Whether some value of the symbol meets its conditions, whatever the other symbols are."""
    if symbol.is_integer or symbol.is_nonpositive or not all(isinstance(each, ORDERS) for each in conditions):
        return False
    lows = [each.lts for each in conditions if each.gts == symbol and each.lts.is_real]
    highs = [each.gts for each in conditions if each.lts == symbol and each.gts.is_real]
    if len(lows) + len(highs) < len(conditions) or any(symbol in symbols_of(each) for each in lows + highs):
        return False
    lows += [sp.S.Zero] if symbol.is_nonnegative else []
    return all((high - low).is_positive for low in lows for high in highs)
