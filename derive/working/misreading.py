"""Signs in the notation itself that a formula may not mean what it was read as."""

import re
from collections.abc import Iterator, Sequence

from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.letters import ANGLES
from derive.notation.tree import (
    Brackets,
    Call,
    Constant,
    Derivative,
    Expr,
    Integral,
    Measure,
    Name,
    Number,
    Power,
    Product,
    Quotient,
    Series,
    Signed,
    Vector,
    name_of,
)
from derive.notation.vectors import is_marked
from derive.notation.vocabulary import INVERSES, words
from derive.working.forms import names_in, nodes_of

COUNTERS = words("i j k l m n N")

_WORD = re.compile(r"(?=.{4})[A-Za-z][a-z]*[aeiou][a-z]*|kg|cm|mm|Hz")
_PAIR = re.compile(r"[1-9]\d*,[1-9]\d*")
_BYTE = re.compile(r"00[01]+|1[01]{2,}10*")
_MIXED_PARTIAL = re.compile(r"(\w+)_([xyzt])([xyzt])")
# These are sought in a side's tokens, with a blank between each two.
_UPPER_INDEX = re.compile(r"(?<!\S)([^\W\de]) \^ \{ \( (?:\d )?\w \) \}")  # A power would not need the brackets.
_NO_ARGUMENT = re.compile(r"\b(sin|cos|tan)(?: \^ (?:\d|\{ \d \}))? (?:\+|sin\b|cos\b)")
_INVERSE = re.compile(r"\b(?:sin|cos|tan) \^ \{ - 1 \}")
_SEGMENT = re.compile(r"\b([A-H][A-H]) \^")
_NUMBERED = re.compile(r"(?<![\w^_] )\b([A-Z]) (\d)(?: [-+]|$)")  # the L2 of a row, which TeX sets as L times 2
_ASIDE = re.compile(r"[^\W\d_] \( [\d.]+ [^\W\d_]+ \)$")


def misreadings(link: Sequence[Side], premises: Sequence[Side]) -> Iterator[Reason]:
    """Of the two sides of a link, and of those of the lines that it rests on."""
    for side in (*link, *premises):
        yield from _of_tokens(side)
    squared = sorted({word for side in (*link, *premises) for word in _SEGMENT.findall(_spelt(side))})
    if premises and len(squared) > 1 and any(word in _spelt(side) for side in link for word in squared):
        yield Reason("excuses.segment", name=squared[0])
    if all(found := [_NUMBERED.search(_spelt(side)) for side in link]) and found[0] and link[0].tokens[0].tex:
        yield Reason("doubts.word", word="".join(found[0].groups()))
    trees = [side.usual for side in link]
    nodes, names = list(nodes_of(*trees)), names_in(*trees)
    for node in nodes:
        yield from _of_node(node, names, has_i=Constant("i") in nodes)
    yield from _of_numbers(link, [node.text for node in nodes if isinstance(node, Number)])
    if any(map(_is_reciprocal, nodes)) and any(_INVERSE.search(_spelt(side)) for side in link):
        yield Reason("doubts.reciprocal")
    partials = (found for found in map(_MIXED_PARTIAL.fullmatch, names) if found and found[2] != found[3])
    has_both = any(f"{found[1]}_{found[3]}{found[2]}" in names for found in partials)
    if has_both and not any(side.is_vector for side in link):
        yield Reason("doubts.mixed_partials")


def _spelt(side: Side) -> str:
    return " ".join(token.text for token in side.tokens)


def _of_tokens(side: Side) -> Iterator[Reason]:
    for word in (token for token in side.tokens if token.kind == "word" and _WORD.fullmatch(token.text)):
        leaves = (node for node in nodes_of(side.usual) if word.start <= node.span.start < word.end)
        if set(word.text) <= set(map(name_of, leaves)) and word.text not in "abcdefgh":
            yield Reason("doubts.word", word=word.text)
    if found := _UPPER_INDEX.search(_spelt(side)):
        yield Reason("doubts.upper_index", name=found[1])
    if found := _NO_ARGUMENT.search(_spelt(side)):
        yield Reason("doubts.no_argument", name=found[1])
    if _ASIDE.search(_spelt(side)) and side.tokens[-5].upright and side.tokens[-2].text.endswith(side.tokens[-5].text):
        yield Reason("doubts.aside")


def _of_node(node: Expr, names: frozenset[str], *, has_i: bool) -> Iterator[Reason]:
    """`names` are those of the whole link, which `has_i` if it has the imaginary unit."""
    match node:
        case Power(base, exponent) if name_of(base) == "e" and Name("i") in exponent.walk() and names & ANGLES:
            yield Reason("doubts.imaginary_unit")
        case Power(base, exponent) if name_of(base) == "e" and _is_vector_multiple(exponent):
            yield Reason("doubts.no_number")
        case Power(Brackets(Signed("-", Number())), exponent) if has_i and isinstance(exponent.bare, Quotient):
            yield Reason("doubts.other_root")
        case Derivative(body, Name(variable)) if "y'" in names and Name("y") in body.walk():
            yield Reason("excuses.dependence", formula="y", name=variable)
        case Integral(Number("1"), Name(variable), ()) if variable not in ("x", "y", "t", "u", "v"):
            yield Reason("doubts.total", name=variable)
        case Series(Product(factors), variable, is_product=True) if variable not in factors[-1].walk():
            yield Reason("doubts.outside_product")
        case Call("floor" | "ceiling") if names and names <= COUNTERS:
            yield Reason("doubts.whole_numbers")
        case Quotient(below=below) if any(map(_is_variation, below.walk())):
            yield Reason("doubts.first_order")


def _is_vector_multiple(exponent: Expr) -> bool:
    return sum(is_marked(name_of(node)) for node in exponent.walk()) == 1


def _is_variation(node: Expr) -> bool:
    return isinstance(node, Product) and node.factors[0] == Name("δ") and isinstance(node.factors[1], Name)


def _is_reciprocal(node: Expr) -> bool:
    return isinstance(node, Quotient) and isinstance(node.below, Call) and node.below.function in INVERSES


def _of_numbers(link: Sequence[Side], numbers: Sequence[str]) -> Iterator[Reason]:
    commas, spelt = [each for each in numbers if "," in each], " = ".join(map(_spelt, link))
    is_listing = any(isinstance(node, Vector) for side in link for node in nodes_of(side.usual))
    if commas and not is_listing and all(_PAIR.fullmatch(each) and f"( {each} )" in spelt for each in commas):
        yield Reason("doubts.pair")
    if any(map(_BYTE.fullmatch, numbers)) and set("".join(numbers)) <= {"0", "1"}:
        yield Reason("doubts.binary")
    for one, other in (link, link[::-1]):
        is_bare = not any(isinstance(node, Measure | Name) for node in nodes_of(other.usual))
        match one.usual:
            case Measure(Number("1"), unit) if is_bare and (one is link[0] or unit.endswith("B")):
                yield Reason("excuses.bare_number")  # It says how many of another unit make this one.
