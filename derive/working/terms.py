"""The names of the terms of a sequence."""

import re
from typing import NamedTuple

from derive.notation.tree import Apply, Expr, Name, Number, Signed, Sum
from derive.working.forms import nodes_of

_TERM = re.compile(r"([^_']+)_(?:(\d{1,3})|([nk])([-+]\d)?)")


class Term(NamedTuple):
    """`a_{n+1}`. In `a_3` there is no `counter`."""

    stem: str
    counter: str
    shift: int


def term_of(tree: Expr | None) -> Term | None:
    """Also of `T(n - 1)` and `x[3]`."""
    match tree:
        case Name(text):
            found = _TERM.fullmatch(text)
        case Apply(name, (index,)):
            found = _TERM.fullmatch(f"{name}_{_spelt(index)}")
        case _:
            return None
    return Term(found[1], found[3] or "", int(found[2] or found[4] or 0)) if found else None


def is_recurrence(*sides: Expr | None) -> bool:
    """Whether they have two general terms of one sequence."""
    terms = {term for node in nodes_of(*sides) if (term := term_of(node)) and term.counter}
    return len({each.stem for each in terms}) < len(terms)


def _spelt(index: Expr) -> str:
    match index:
        case Name(text) | Number(text):
            return text
        case Sum((Name(counter), Number(shift))):
            return f"{counter}+{shift}"
        case Sum((Name(counter), Signed("-", Number(shift)))):
            return f"{counter}-{shift}"
    return ""
