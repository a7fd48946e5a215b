"""The order of the sheets in a booklet."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from derive.sheets.outline import Page

T = TypeVar("T", bound=Hashable)


def reading_order(pages: Sequence[Page]) -> list[int]:
    """The places of `pages`, topic by topic. As far as that allows, each comes after those that it cites."""
    places = {page.name: at for at, page in enumerate(pages)}

    def cited(at: int) -> list[int]:
        return [places[name] for name in pages[at].cites if name in places]

    def cited_parts(part: str) -> list[str]:
        return [pages[other].part for at, page in enumerate(pages) if page.part == part for other in cited(at)]

    parts = _needs_first((page.part for page in pages), cited_parts)
    return sorted(_needs_first(range(len(pages)), cited), key=lambda at: parts.index(pages[at].part))


def _needs_first(items: Iterable[T], needs: Callable[[T], Iterable[T]]) -> list[T]:
    """Unlike graphlib it keeps the given order where it can, and lets two topics cite each other."""
    ordered: list[T] = []
    seen: set[T] = set()

    def visit(item: T) -> None:
        if item not in seen:
            seen.add(item)
            for needed in needs(item):
                visit(needed)
            ordered.append(item)

    for item in items:
        visit(item)
    return ordered
