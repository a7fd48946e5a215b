"""What a vector or a point says besides its own value: its components, and the arrow to another point."""

import re
from collections.abc import Callable
from dataclasses import replace

from derive.notation.chains import Side
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Apply, Axis, Entry, Expr, Integral, Matrix, Name, Power, Signed, Sum, Vector, name_of
from derive.notation.vectors import is_marked, is_vector
from derive.notation.vocabulary import VECTOR_MARKS
from derive.working.chains import Chain
from derive.working.forms import names_in, nodes_of
from derive.working.premises import INNER_PRODUCT, Fact, Facts
from derive.working.printed import printed
from derive.working.scope import Scope

_ARROW = re.compile(r"([A-Z])([A-Z])\u20d7")


def remember_vector(chain: Chain, scope: Scope) -> None:
    """`F_x` is a component of F⃗. So may `F_1` be, but that is as often another force, and so it refutes nothing."""
    head, tokens = chain.trees[0], chain.sides[0].tokens
    is_of_tuples = not any(isinstance(node, Integral | Apply) for node in nodes_of(chain.trees[-1]))
    if tokens and tokens[0].text == "⟨" and chain.is_lone and is_of_tuples and len(names_in(chain.trees[-1])) > 1:
        scope.define(INNER_PRODUCT, Fact(chain.sides[-1].reading_as(Name("?")), chain.at))
    if isinstance(head, Name) and (own := scope.facts.get(head)) and own.side in chain.sides and own.side.is_vector:
        _remember_marked(head, own, scope)
    fact = scope.facts.get(head) if isinstance(head, Name) and len(head.text) == 2 and is_marked(head.text) else None
    if not (head and fact and fact.side in chain.sides and fact.side.is_vector):
        return
    letter, length = name_of(head)[0], length_of(fact.side.usual)
    if letter == "x" or any(name.startswith(f"{letter}_") for name in names_in(fact.side.usual)):
        return
    for index, labels in enumerate(("x1", "y2", "z3")[: length * (length <= 3)]):
        for label in labels:
            key, side = Name(f"{letter}_{label}"), fact.side.reading_as(Entry(head, index))
            if key not in scope.facts or isinstance(scope.facts[key].side.usual, Entry):
                scope.define(key, replace(fact, side=side, working=(), firm=fact.firm and label.isalpha()))


def _remember_marked(name: Name, fact: Fact, scope: Scope) -> None:
    """A vector that was given as b may be called b⃗ later."""
    for mark in VECTOR_MARKS if name.text[0].islower() and not is_marked(name.text) else ():
        key = Name(name.text[0] + mark + name.text[1:])
        if key.text not in names_in(fact.side.usual):
            scope.define(key, replace(fact, firm=fact.firm and key not in scope.facts))


def length_of(tree: Expr | None) -> int:
    """Of a vector that is written out in Cartesian components."""
    parts = [node for node in nodes_of(tree) if isinstance(node, Vector | Matrix | Axis)]
    if parts and all(isinstance(each, Axis) and each.coordinate in "xyz" for each in parts):
        return 3
    is_thin = len(parts) == 1 and (not isinstance(parts[0], Matrix) or len(parts[0].rows[0]) == 1)
    return len(parts[0].children) if is_thin else 0


def is_spelt_out(tree: Expr | None) -> bool:
    """Whether it is a vector or a matrix of numbers, with nothing left to work out."""
    nodes = list(nodes_of(tree))
    axes = [node for node in nodes if isinstance(node, Axis)]
    arrays = [node for node in nodes if isinstance(node, Vector | Matrix)]
    if tree is None or names_in(tree) or not is_vector(tree) or len(set(axes)) < len(axes) or len(arrays) != (not axes):
        return False
    sums = [node for node in nodes if isinstance(node, Sum) and not printed(node)]
    return all(map(is_vector, sums)) and not any(isinstance(node, Power) for node in nodes)


def remember_alone(tokens: list[Token], scope: Scope, read: Callable[[list[Token]], Side]) -> None:
    """A point such as `(1, 2)` or `A(1|2|3)`, or a matrix without a name, that stands with no sign beside it."""
    if len(tokens) > 4 and tokens[0].text == "\\vec" and _remember_declared(tokens, scope, read):
        return
    letter = tokens[0].text if tokens and re.fullmatch("[A-Z]", tokens[0].text) else ""
    bracket = tokens[len(letter) :]
    if len(bracket) > 2 and bracket[0].text + bracket[-1].text == "()":
        if isinstance((side := read(bracket)).usual, Vector) and (letter or not names_in(side.usual)):
            scope.define(_point_key(letter), Fact(side, tokens[0].start))
    elif any(token.text == "\\begin" for token in tokens[:2]) and is_spelt_out((side := read(tokens)).usual):
        scope.define(Name(f"[{tokens[0].start}]"), Fact(side, tokens[0].start))


def _remember_declared(tokens: list[Token], scope: Scope, read: Callable[[list[Token]], Side]) -> bool:
    """The French `u⃗(1; 2)` gives a vector with no sign."""
    start = next((at for at, token in enumerate(tokens) if token.text in ("(", "\\begin")), 0)
    name, value = (read(tokens[:start]).usual, read(tokens[start:])) if start else (None, None)
    if not (isinstance(name, Name) and value and is_spelt_out(value.usual)) or Apply(name.text, ()) in scope.facts:
        return False
    if name not in scope.facts or scope.facts[name].is_datum:
        scope.define(name, Fact(value, tokens[start].start))
    return True


def is_point(key: Expr) -> bool:
    return isinstance(key, Name) and key.text.startswith("(")


def _point_key(letter: str) -> Name:
    """It is kept apart from the letter, which may be an area or a function as well."""
    return Name(f"({letter})")


def arrow_between(head: Expr | None, side: Side, facts: Facts) -> Side | None:
    """B - A for the arrow from A to B, if both points are given."""
    if not (isinstance(head, Name) and (found := _ARROW.fullmatch(head.text))):
        return None
    keys = [
        [key for key in (_point_key(letter), Name(letter)) if key in facts and facts[key].side.is_vector]
        for letter in found.groups()
    ]
    if not all(keys):
        return None
    start, end = (max(each, key=lambda key: facts[key].at) for each in keys)
    return side.reading_as(Sum((end, Signed("-", start))))
