"""Parts of a formula that stand for something worked out from given vectors, as `proj_u v` and `F(r(t))` do."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from derive.notation.choices import Reading
from derive.notation.rebuilding import replaced, with_children
from derive.notation.tree import (
    ONE,
    Apply,
    Brackets,
    Call,
    Entry,
    Expr,
    Name,
    Number,
    Opaque,
    Power,
    Product,
    Quotient,
    Vector,
    name_of,
    product,
)
from derive.notation.vectors import is_marked, is_vector, unmarked
from derive.notation.vocabulary import CLAIMS, FIELD_OPERATORS, MARKS
from derive.working.chains import Chain
from derive.working.components import arrow_between, length_of
from derive.working.forms import key_of, names_in
from derive.working.premises import Facts, Premises, free_names
from derive.working.printed import printed

_STYLE = re.compile(r"\\(?:vec|mathbf|boldsymbol|bm|overrightarrow)|[{}]")
_ZERO = Number("0", Fraction(0))
_DOTS = {MARKS["\\dot"]: "'", MARKS["\\ddot"]: "''"}


def vectors_named(name: str, facts: Facts) -> list[Name]:
    """The latest vector of this letter, however it is marked, but for a unit vector."""
    keys = [
        key
        for key, fact in facts.items()
        if isinstance(key, Name) and unmarked(key.text) == unmarked(name) and fact.side.is_vector
    ]
    return [key for key in keys if MARKS["\\hat"] not in key.text and _DOTS.keys().isdisjoint(key.text)][-1:]


class Speller:
    """Spells them out in the side of a chain. `lines` gathers the offsets of the equations that it draws on."""

    def __init__(self, chain: Chain, side: Expr, premises: Premises, vectors: frozenset[str]) -> None:
        self._chain, self._side, self._premises, self._facts, self._vectors = (
            chain,
            side,
            premises,
            premises.facts,
            vectors,
        )
        self.lines: list[int] = []

    def spelt(self, tree: Expr) -> Expr:
        if found := tree is not self._side and self._stated(tree):
            return found
        match tree:
            case Name() if tree not in self._facts:
                return self._name(tree) or tree
            case Apply():
                return self._applied(tree.name, tuple(map(self.spelt, tree.arguments))) or tree
            case Call("abs" | "norm", (Product((Name(start), Name(end))),)) if start.isupper() and end.isupper():
                arrow = arrow_between(Name(start + end + MARKS["\\vec"]), self._chain.sides[0], self._facts)
                return Call("norm", (arrow.usual,)) if arrow and arrow.usual else tree
            case Product(factors, False):
                return self._product(list(factors))
            case Call(function, (Name() as field, *point)) if function in FIELD_OPERATORS and point:
                return self._at_point(function, field, tuple(point)) or tree
            case Opaque(_, (Number() as one,)) if one == ONE and (size := self._size):  # the vector of ones
                return Vector((ONE,) * size)
            case Opaque():
                return tree
        return with_children(tree, self.spelt) if tree.children else tree

    @property
    def _has_no_field(self) -> bool:
        return not any(isinstance(node, Call) and node.function in FIELD_OPERATORS for node in self._side.walk())

    @cached_property
    def _size(self) -> int:
        facts = (self._facts.get(Name(name)) for name in sorted(names_in(self._side) & self._vectors))
        return next((length_of(fact.side.usual) for fact in facts if fact), 0)

    @cached_property
    def _results(self) -> Mapping[Expr, Chain]:
        """The operations that earlier lines gave a result for, though not what they operate on."""
        found: dict[Expr, Chain] = {}
        for chain in (each for line in self._premises.lines for each in line.chains if each.at < self._chain.at):
            head, last = chain.trees[0], chain.trees[-1]
            if not (
                isinstance(head, Product | Call | Power) and last and all(sign.text in CLAIMS for sign in chain.signs)
            ):
                continue
            is_result = chain.sides[-1].is_vector or (printed(last) and any(map(is_marked, names_in(head))))
            is_sure = not (chain.qualified or chain.doubtful or chain.cues.is_rejected or chain.cues.is_alternative)
            if is_result and is_sure and self._is_unknown(head, last):
                found[head] = chain
        return found

    def _is_unknown(self, head: Expr, last: Expr) -> bool:
        operands = head.children[:1] if isinstance(head, Call) else (head,)
        unknown = frozenset().union(*(free_names(each, self._facts, Reading()) for each in operands)) - names_in(last)
        return bool(unknown) and all(Apply(name, ()) not in self._facts for name in unknown)

    def _stated(self, tree: Expr) -> Expr | None:
        chain = self._results.get(tree) if isinstance(tree, Product | Call | Power) else None
        if not (chain and chain.trees[-1]):
            return None
        self.lines.append(chain.signs[-1].start)
        return Brackets(chain.trees[-1])

    def _name(self, name: Name) -> Expr | None:
        """The arrow between two points, the v⃗(t) of v⃗, or the length a of a vector a⃗ that it divides."""
        if arrow := arrow_between(name, self._chain.sides[0], self._facts):
            return arrow.usual and Brackets(arrow.usual)
        if name.text in self._vectors and (function := self._facts.get(Apply(name.text, ()))):
            return Apply(name.text, tuple(map(Name, function.parameters))) if self._has_no_field else None
        beside = [each for each in sorted(names_in(self._side) & self._vectors) if is_marked(each)]
        lengths = [Call("norm", (Name(each),)) for each in beside if unmarked(each) == name.text not in "xyzt"]
        below = names_in(*(node.below for node in self._side.walk() if isinstance(node, Quotient)))
        return lengths[0] if lengths and name.text in below else None

    def _product(self, factors: list[Expr]) -> Expr:
        """An operator and its operand may have been read as two factors."""
        done: list[Expr] = []
        for factor in factors:
            name = name_of(done[-1]) if done and isinstance(done[-1], Name) else ""
            is_call = isinstance(factor, Brackets) and isinstance(factor.bare, Apply) and name in self._vectors
            if (is_call or name.lower().startswith("proj_")) and (found := self._applied(name, (self.spelt(factor),))):
                done[-1] = found
            else:
                done.append(self.spelt(factor))
        return product(done)

    def _applied(self, name: str, arguments: tuple[Expr, ...]) -> Expr | None:
        if name.lower().startswith("proj_"):
            axes = vectors_named(_STYLE.sub("", name[5:]), self._facts)
            return _projection(arguments[0], axes[0]) if axes and not arguments[1:] else None
        for mark, primes in _DOTS.items():
            if (
                mark in name
                and (plain := name.replace(mark, "")) in self._vectors
                and Apply(name, ()) not in self._facts
            ):
                return Apply(plain + primes, arguments)
        function, field = self._facts.get(Apply(name, ())), self._facts.get(Name(name))
        if function and len(function.parameters) > 1 == len(arguments):
            point = self._components(arguments[0].bare, len(function.parameters))
            return Apply(name, point) if point else None
        if field and not function and name in self._vectors and (body := field.side.usual) and not field.is_datum:
            size = length_of(body) if not arguments[1:] else len(arguments)
            point = (
                arguments
                if arguments[1:]
                else self._components(arguments[0].bare, min(size, 2 + ("z" in names_in(body))))
            )
            if point and field.firm and names_in(body) & set("xyz"[: len(point)]):
                self.lines.append(field.at)
                return Brackets(replaced(body, dict(zip(map(Name, "xyz"), point, strict=False))))
        return None

    def _components(self, vector: Expr, size: int) -> tuple[Expr, ...]:
        if is_vector(vector, self._vectors) and (vector in self._facts or not isinstance(vector, Name)):
            return tuple(Entry(vector, index) for index in range(size))
        basis = re.fullmatch(r"e_([1-9])", unmarked(name_of(vector))) if vector not in self._facts else None
        is_fit = basis and int(basis[1]) <= size
        return tuple(ONE if str(index + 1) == basis[1] else _ZERO for index in range(size)) if basis and is_fit else ()

    def _at_point(self, function: str, field: Name, point: tuple[Expr, ...]) -> Expr | None:
        """`∇f(1, 2)` after a formula for ∇f or ∇f(x, y)."""
        for head in reversed(list(self._results)) if not names_in(*point) else ():
            if isinstance(head, Call) and head.function == function and head.arguments[0] == field:
                variables = head.arguments[1:] or tuple(map(Name, "xyz"[: len(point)]))
                if len(variables) == len(point) and all(map(key_of, variables)) and (body := self._stated(head)):
                    return replaced(body, dict(zip(variables, point, strict=True)))
        return None


def _projection(vector: Expr, axis: Expr) -> Expr:
    return Brackets(Product((Quotient(Call("inner", (axis, vector)), Call("inner", (axis, axis))), axis)))
