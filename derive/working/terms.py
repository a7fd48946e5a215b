"""The names of the terms of a sequence."""

import re
from typing import NamedTuple

from derive.notation.tree import Expr, Name

_TERM = re.compile(r"([^_']+)_(?:(\d{1,3})|([nk])([-+]\d)?)")


class Term(NamedTuple):
    """`a_{n+1}`. In `a_3` there is no `counter`."""

    stem: str
    counter: str
    shift: int


def term_of(tree: Expr | None) -> Term | None:
    found = _TERM.fullmatch(tree.text) if isinstance(tree, Name) else None
    return Term(found[1], found[3] or "", int(found[2] or found[4] or 0)) if found else None
