"""The sides of one chain, read together: each tells how the letters of the others are meant."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.grammar.parser import parse
from derive.notation.letters import VARIABLES
from derive.notation.limits import Unreadable
from derive.notation.tokens.numerals import has_decimal_comma
from derive.notation.tokens.scanner import SPACE, Token
from derive.notation.transforms import transform_of
from derive.notation.tree import (
    Apply,
    Axis,
    Call,
    Constant,
    Derivative,
    Expr,
    Integral,
    Limit,
    Matrix,
    Measure,
    Name,
    Number,
    OneSided,
    Opaque,
    Power,
    Product,
    Quotient,
    Series,
    Span,
    Vector,
    name_of,
    without_minus,
)
from derive.notation.vectors import is_marked, is_vector, unit_vectors
from derive.notation.vocabulary import FIELD_OPERATORS

_BINDERS = (Integral, Series, Limit, Derivative)
_OPERAND = r"(?:\[|\\\{|e\^|sin|cos|ln|[xt]\^|\([^()D]*[xt][^()D]*\))"
_OPERATOR_D = re.compile(
    rf"D(?:\^\w)?(?:\[|\\\{{) | \([-+^\d]*D[-+^\dD]*\)(?:\^\w)?{_OPERAND} | \(D[-+]\w\)(?:\^\w)?(?:\[|e\^)"
    rf"| (?<![^\W\d])D\^\d(?!\([xt]\)){_OPERAND} | \\frac1[-+^\d(]*D[-+^\dD()]*{_OPERAND}",
    re.VERBOSE,
)
_TWO = Number("2", Fraction(2))


class Side:
    """A side whose tree depends on the reading. `usual` is None, and `error` says why, if it is unreadable."""

    def __init__(self, tokens: list[Token], context: Context) -> None:
        self.tokens = tokens
        self._context = context
        self._usual_reading = Reading()
        self.usual: Expr | None = None
        self.error: Unreadable | None = None
        try:
            self.usual = parse(tokens, context, self._usual_reading)
        except Unreadable as error:
            self.error = error.with_traceback(None)  # A side is pickled, and a traceback may be too deep for that.

    @cached_property
    def has_decimal_comma(self) -> bool:
        return has_decimal_comma(self.tokens)

    def tree(self, reading: Reading) -> Expr:
        passed = self._usual_reading.forks.values()
        if self.usual is None or (reading.departures and not reading.departures.isdisjoint(passed)):
            return parse(self.tokens, self._context, reading)
        reading.retrace(self._usual_reading)
        return self.usual

    def reading_as(self, tree: Expr) -> "Side":
        """A side in its place that stands for this tree under every reading."""
        side = Side.__new__(Side)
        side.tokens, side._context, side._usual_reading = self.tokens, self._context, Reading()
        side.usual, side.error = tree, None
        return side

    @cached_property
    def is_vector(self) -> bool:
        """Whether it is a vector or a matrix, as far as its form tells."""
        return self.usual is not None and is_vector(self.usual, self._context.vectors)

    @cached_property
    def hides_vector(self) -> bool:
        """Whether a plain letter in it is a vector or a matrix, which the algebra of scalars must not be used on."""
        vectors = self._context.vectors
        return bool(vectors and self.usual) and any(
            name in vectors and not is_marked(name) for name in _names(filter(None, [self.usual]))
        )

    @cached_property
    def axes(self) -> frozenset[str]:
        """Its unit vectors."""
        nodes = self.usual.walk() if self.usual and self._context.axes else ()
        return frozenset(node.text for node in nodes if isinstance(node, Axis))

    @cached_property
    def span(self) -> Span:
        return Span(min(token.start for token in self.tokens), max(token.end for token in self.tokens))


def read_sides(sides: list[list[Token]], known: Context) -> list[Side]:
    tokens = [token for side in sides for token in side]
    numbers = [
        (token.text, before.text)
        for before, token in zip(tokens[-1:] + tokens, tokens, strict=False)
        if token.kind == "number"
    ]
    context = replace(
        known,
        letters=frozenset(token.text for token in tokens if token.kind == "word" and len(token.text) == 1),
        head=_head(sides[0]),
        stars=any(token.text == "*" and not token.tex for token in tokens),
        exclamation=next((token for token in tokens[-1:] if not token.tex and not known.identities), None),
        end=tokens[-1].end if tokens else -1,
        operators=_operators(tokens, known),
        points=any("." in text for text, _ in numbers),
        commas=known.commas or has_decimal_comma(tokens),
        decimal_commas=any(map(_has_decimal_comma, sides)),
        pairs=all(
            before in "([" and re.fullmatch(r"[1-9]?\d,(0|[1-9]\d?)", text) for text, before in numbers if "," in text
        ),
    )
    trees = [tree for side in sides if (tree := Side(side, context).usual)]
    surveyed = _surveyed(context, trees)
    if unknown := _unknown(sides, trees) or _laplace_variable(trees):
        surveyed = replace(surveyed, bare=surveyed.bare | {unknown}, result="formula")
    return [Side(side, surveyed) for side in sides]


def _head(side: list[Token]) -> str:
    """The one word of a side. In plain text a Greek letter may start it, as in `λg`."""
    is_word = len(side) == 2 and all(token.kind == "word" and not token.tex for token in side) and not side[1].gap
    return "".join(token.text for token in side) if len(side) == 1 or is_word else ""


def _operators(tokens: list[Token], known: Context) -> frozenset[str]:
    """D differentiates if it has no value, and stands before a function of x or t as only an operator does.

    `D²(t)` is the square of a function, such as a distance.
    """
    if "D" in known.values or all(token.text != "D" for token in tokens):
        return frozenset()
    spelt = "".join(token.text for token in tokens if token.text not in ("{", "}"))
    return frozenset("D" if _OPERATOR_D.search(spelt) and VARIABLES & set(spelt) else "")


def _unknown(sides: list[list[Token]], trees: list[Expr]) -> str:
    """The letter of an equation such as `3 = 4m`. No working ends in a unit that its one bare number lacks."""
    if len(trees) != 2 or not isinstance(without_minus(trees[0]), Number):
        return ""
    letters = [token for token in sides[-1] if token.kind == "word"]
    is_symbol = all(
        len(each.text) == 1 and each.text.isascii() and each.gap < SPACE and not each.upright for each in letters
    )
    return letters[0].text if is_symbol and len({each.text for each in letters}) == 1 and not _names(trees) else ""


def _laplace_variable(trees: list[Expr]) -> str:
    """In `ℒ{3} = 3/s` and `X(s) = 3/s` the s is no second."""
    nodes = (node for tree in trees for node in tree.walk())
    is_there = (transform_of(node) or (isinstance(node, Apply) and node.arguments == (Name("s"),)) for node in nodes)
    return "s" if any(is_there) else ""


def _surveyed(context: Context, trees: list[Expr]) -> Context:
    nodes = [node for tree in trees for node in tree.walk()]
    last = trees[-1] if trees else Name("")
    is_result = not _names([last]) - {"e", "i", "j"}
    has_unit = any(isinstance(node, Measure) for node in last.walk())
    # The name that a chain defines says nothing of its units: V = 5V.
    working = trees[1:] if len(trees) > 1 and isinstance(trees[0], Name) else trees
    variables = tuple(
        node.variable.text for node in nodes if isinstance(node, _BINDERS) and isinstance(node.variable, Name)
    )
    return replace(
        context,
        surveyed=True,
        axes=frozenset() if context.identities else unit_vectors(trees, context.values, context.vectors, context.axes),
        has_vectors=any(_shows_vector(tree, context) for tree in trees),
        is_definition=len(trees) == 2 and isinstance(trees[0], Name | Apply),
        bare=frozenset(node.text for tree in working for node in tree.walk() if isinstance(node, Name)),
        called=frozenset(node.name for node in nodes if isinstance(node, Apply) and _looks_called(node)),
        constants=frozenset("eij") if context.identities else _constants(trees, has_unit and is_result),
        variables=variables,
        result="formula" if not is_result else "measure" if has_unit else "number",
    )


def _shows_vector(tree: Expr, context: Context) -> bool:
    """Whether it has a vector outside its lists, which may be inner products."""
    if isinstance(tree, Opaque) or not tree.children:
        return is_vector(tree, context.vectors)
    is_field = isinstance(tree, Call) and tree.function in FIELD_OPERATORS
    is_own = isinstance(tree, Vector | Matrix | Apply) and is_vector(tree, context.vectors)
    return is_field or is_own or any(_shows_vector(child, context) for child in tree.children)


def _has_decimal_comma(side: list[Token]) -> bool:
    depths = accumulate((token.text in ("(", "[", "⟨")) - (token.text in (")", "]", "⟩")) for token in side)
    return any(
        not depth and token.kind == "number" and "," in token.text for token, depth in zip(side, depths, strict=True)
    )


def _names(trees: Iterable[Expr]) -> set[str]:
    return {name_of(node) for tree in trees for node in tree.walk() if isinstance(node, Name | Apply)}


def _looks_called(node: Apply) -> bool:
    argument = without_minus(node.arguments[0])
    if isinstance(argument, Product) and list(map(name_of, argument.factors)) == ["j", "ω"]:
        return node.name[0] in "FGHXY"  # a spectrum, where L(jω) and C(jω) would be products
    return len(node.arguments) > 1 or isinstance(argument, Name | Number | Measure | OneSided | Constant)


def _constants(trees: list[Expr], is_physical: bool) -> frozenset[str]:
    """Which of e, i and j are constants. A current `i` and a charge `e` are not."""
    powers = [node for tree in trees for node in tree.walk() if isinstance(node, Power)]
    exponents = [power.exponent for power in powers]
    is_exponential = any(name_of(power.base) == "e" and power.exponent != _TWO for power in powers)
    has_i = [tree for tree in trees if "i" in _names([tree])]
    is_imaginary = "j" not in _names(trees) and (
        (len(has_i) > 1 and not _is_current(trees))
        or "i" in _names(exponents)
        or any(_is_complex_number(tree) for tree in has_i)
        or ("z" in _names(trees[:1]) and _names(trees).isdisjoint("kt"))
    )
    found = {"e": is_exponential or not is_physical, "i": is_imaginary, "j": True}
    value = without_minus(trees[1]) if len(trees) == 2 else None
    is_fraction = isinstance(value, Quotient) and all(isinstance(each, Number) for each in value.children)
    is_datum = is_fraction or isinstance(value, Number | Measure)
    head = trees[0].text if trees and isinstance(trees[0], Name) else ""
    defined = head if is_datum or head in _names(trees[1:2]) else ""
    return frozenset(name for name, is_constant in found.items() if is_constant and name != defined)


def _is_current(trees: list[Expr]) -> bool:
    """An `i` that is integrated or differentiated on its own."""
    return any(isinstance(node, _BINDERS) and name_of(node.body) == "i" for tree in trees for node in tree.walk())


def _is_complex_number(tree: Expr) -> bool:
    return not isinstance(tree, Name) and _names([tree]) <= {"i", "e"}
