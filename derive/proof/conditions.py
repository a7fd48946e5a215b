"""The part of a domain that bears on a claim."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from sympy import And, Basic, Symbol, preorder_traversal, true

from derive.proof.domain import Domain


@lru_cache(maxsize=4096)
def symbols_of(expression: Basic) -> frozenset[Symbol]:
    return frozenset(expression.free_symbols)


def in_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    return sorted(symbols, key=lambda symbol: (symbol.name, symbol.sort_key()))


@lru_cache(maxsize=4096)
def _size(condition: Basic) -> int:
    return sum(1 for _ in preorder_traversal(condition))


def bearing_on(expressions: Iterable[Basic], domain: Domain) -> list[Any]:
    """The conditions linked to the expressions by a chain of shared symbols, the simplest first."""
    reached = set().union(*map(symbols_of, expressions))
    parts = dict.fromkeys(
        part for each in domain.conditions for part in (each.args if isinstance(each, And) else [each])
    )
    waiting = [part for part in parts if part not in (True, true)]
    while linked := [each for each in waiting if symbols_of(each) & reached]:
        reached.update(*map(symbols_of, linked))
        waiting = [each for each in waiting if not symbols_of(each) <= reached]
    return sorted((part for part in parts if part not in (True, true) and symbols_of(part) & reached), key=_size)
