"""The many ways to write a derivative or a value of a named quantity, as one form."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from derive.language import Reason
from derive.notation.letters import UNKNOWN_FUNCTIONS
from derive.notation.tree import (
    ANY,
    ONE,
    Apply,
    Brackets,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Name,
    Node,
    Number,
    OneSided,
    Opaque,
    Product,
    Vector,
    name_of,
)

DIFFERENTIAL = Constant("d")  # the variable of a `Derivative` that is written du
OPERATOR_D = Opaque(Reason("opaque.operator", sign="D"))
UNSAID = ""  # that of a prime or a differential
_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3}
_ORDER = re.compile(r"(.+)\^\((\d|iv)\)")
_HIGHEST_ORDER = 9


@dataclass(frozen=True)
class Mention:
    """A quantity, differentiated `by` some variables, at its `arguments` if it has any.

    `at` names the variable of `y|_{x=1}`.
    """

    name: str
    by: tuple[str, ...] = ()
    arguments: tuple[Expr, ...] = ()
    at: str = ""
    is_differential: bool = False

    @property
    def order(self) -> int:
        return len(self.by)


def mention_of(tree: Expr | None) -> Mention | None:
    """What a tree names, if it does no more than that."""
    match tree:
        case Name(text) | Constant("i" as text):
            return _marked(text)
        case Apply(name, arguments):
            return replace(_marked(name), arguments=tuple(map(_approached, arguments)))
        case Brackets():
            return mention_of(tree.inner)
        case Derivative(body, variable, Number(value=order)) if (inner := mention_of(body)) and name_of(variable):
            if order.denominator == 1 and order <= _HIGHEST_ORDER:
                by = (UNSAID if variable in (ANY, DIFFERENTIAL) else name_of(variable),) * int(order)
                return replace(inner, by=inner.by + by, is_differential=variable == DIFFERENTIAL)
        case Evaluated(body, Name(variable), (point,)) if inner := mention_of(body):
            return replace(inner, arguments=(_approached(point),), at=variable)
    return None


def mentions_in(*trees: Expr | None) -> list[Mention]:
    return [each for tree in trees if tree for each in _mentions(tree)]


@lru_cache(maxsize=1024)  # Each line is in the history of many.
def _mentions(tree: Expr) -> list[Mention]:
    found, pending = [], [tree]
    while pending:
        node = pending.pop()
        if mention := mention_of(node):
            found.append(mention)
        pending += reversed(mention.arguments if mention else node.children)
    return found


def is_label_prime(mention: Mention) -> bool:
    """Whether its primes may well mark another quantity, as in Z' and l''."""
    is_bare = not (mention.arguments or mention.is_differential) and set(mention.by) == {UNSAID}
    return is_bare and mention.name.partition("_")[0] not in UNKNOWN_FUNCTIONS


def has_rates(*trees: Expr | None) -> bool:
    return any(
        isinstance(node, Derivative) or (isinstance(node, Name | Apply) and bool(_marked(name_of(node)).by))
        for tree in trees
        if tree
        for node in tree.walk()
    )


def rate(body: Expr, variable: Expr = ANY) -> Derivative:
    return Derivative(body, variable, ONE)


def rewritten(tree: Expr, change: Callable[[Expr], Expr | None]) -> Expr:
    """With each outermost node replaced for which `change` has another."""
    if (new := change(tree)) is not None:
        return new
    return with_children(tree, lambda child: rewritten(child, change))


def with_children(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    def changed(part: object) -> object:
        if isinstance(part, Expr):
            return change(part)
        return tuple(map(changed, part)) if isinstance(part, tuple) else part

    if not tree.children:
        return tree
    parts = (changed(getattr(tree, each.name)) for each in fields(tree)[len(fields(Node)) :])
    build: Callable[..., Expr] = type(tree)
    return build(*parts, span=tree.span)


def as_value(tree: Expr) -> Expr:
    """A side such as `i(0)` or `dy/dx (2)`, which the grammar takes for a product."""
    match tree:
        case Product((head, Brackets(point))) if (named := mention_of(head)) and not named.arguments:
            if not mentions_in(point):
                return _at(head, point)
        case Product((head, Vector(point))) if (named := mention_of(head)) and named.by and UNSAID not in named.by:
            return at_arguments(head, point) or tree
    return tree


def at_arguments(head: Expr, point: tuple[Expr, ...]) -> Expr | None:
    """A quantity of several variables, or its derivative, at a point whose coordinates are numbers."""
    if (
        not (named := mention_of(head))
        or mentions_in(*point)
        or len(mentions_in(*named.arguments)) < len(named.arguments)
    ):
        return None

    def placed(node: Expr) -> Expr | None:
        match node:
            case Derivative():
                return replace(node, body=rewritten(node.body, placed))
            case Name(name) | Apply(name):
                return Apply(name, point)
        return None

    return rewritten(head, placed)


def _at(head: Expr, point: Expr) -> Expr:
    if isinstance(head, Derivative):
        return Evaluated(head, head.variable, (point,))
    return Apply(name_of(head), (point,))


def _approached(point: Expr) -> Expr:
    return point.value if isinstance(point, OneSided) else point


@lru_cache(maxsize=1024)
def _marked(text: str) -> Mention:
    if text.isalnum() and text.isascii():
        return Mention(text)
    if order := _ORDER.fullmatch(text):
        count = 4 if order[2] == "iv" else int(order[2])
        return Mention(order[1], (UNSAID,) * count) if count > 1 else Mention(text)
    plain = text.rstrip("'")
    stem, bar, index = plain.partition("_")
    letters = unicodedata.normalize("NFD", stem)
    dots = sum(_DOTS.get(letter, 0) for letter in letters)
    stem = "".join(letter for letter in letters if letter not in _DOTS) if dots else stem
    return Mention(stem + bar + index, ("t",) * dots + (UNSAID,) * (len(text) - len(plain)))
