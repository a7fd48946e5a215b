"""Names that by custom stand for something worked out from what is given, as H does for the Hessian of f."""

import re
from collections.abc import Iterator

import sympy as sp

from derive.language import cue_pattern
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.letters import VARIABLES
from derive.notation.tree import (
    ONE,
    Apply,
    Call,
    Constant,
    Entry,
    Exact,
    Expr,
    Matrix,
    Measure,
    Name,
    Number,
    Opaque,
    Power,
    Product,
    Quotient,
    Signed,
    Sum,
    Vector,
    name_of,
)
from derive.notation.vectors import is_marked, unmarked
from derive.notation.vocabulary import CLAIMS, FIELD_OPERATORS, MARKS
from derive.working.chains import Chain
from derive.working.components import length_of
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.matrices.abbreviations import vectors_named
from derive.working.premises import INNER_PRODUCT, Facts, free_names
from derive.working.roles import Operation

_REACH, _SENTENCE = 600, 120  # characters
_OF_ENTRY = re.compile(r"([CAM])_([1-4]),?([1-4])")
_RATES = {"v": 1, "a": 2}  # of a position r(t)


def customary(chain: Chain, index: int, facts: Facts, text: str) -> Iterator[Operation]:
    """Only general formulas, which have no value, may stand between the name and the right side."""
    head, right = chain.trees[0], chain.sides[index + 1]
    if head is None or right.usual is None or any(sign.text not in CLAIMS for sign in chain.signs[: index + 1]):
        return
    if index and not (right.is_vector or isinstance(right.usual, Product | Call)):
        return
    known = {"x", "y", "z", *names_in(right.usual)}
    if not all(tree and free_names(tree, facts, Reading()) - known for tree in chain.trees[1 : index + 1]):
        return
    result = None
    if name_of(head) == "J" and isinstance(right.usual, Call) and right.usual.function in ("det", "abs"):
        result = right = right.reading_as(right.usual.arguments[0])
    elif name_of(head) == "W" and (tree := right.usual) and (rows := _wronskian(tree)):
        written = right.reading_as(tree.children[0])
        yield Operation(right.reading_as(rows), tuple(excuses_in_words(chain)), result=written, is_guess=True)
    if isinstance(head, Product) and len(head.factors) == 2 and head.factors[0] == Name("D"):  # DF is J_F.
        operand = head.factors[1]
        head = Apply(f"J_{unmarked(name_of(operand))}", operand.children)
    for source, is_sure in _sources(head, right, facts, text[max(0, chain.at - _REACH) : chain.at]):
        excuses = tuple(excuses_in_words(chain))
        yield Operation(chain.sides[0].reading_as(source), excuses, result=result, is_guess=not is_sure)
    if factors := _factorised(chain, index, facts):
        yield factors


def _sources(head: Expr, right: Side, facts: Facts, words: str) -> Iterator[tuple[Expr, bool]]:
    """What the head may stand for, and whether that is sure."""
    assert right.usual
    name, tree = name_of(head.bare), right.usual.bare
    if found := _OF_ENTRY.fullmatch(name):
        yield from _minor(found, facts, words) if not right.is_vector else ()
    elif isinstance(head, Opaque) and head.what.key == "opaque.list" and len(head.parts) == 2:
        yield from _brackets(head.parts, right, facts)
    elif isinstance(head, Call) and head.function == "laplacian" and isinstance(tree, Matrix):
        yield from _slopes(f"H_{name_of(head.arguments[0])}", head.arguments[1:], tree, facts, words)
    elif right.is_vector and isinstance(head, Name) and MARKS["\\hat"] in name:
        yield from ((Quotient(key, Call("norm", (key,))), False) for key in vectors_named(name, facts))
    elif name and right.is_vector:
        point = head.arguments if isinstance(head, Apply) else ()
        yield from _slopes(unmarked(name), point, tree, facts, words)
        yield from ((each, False) for each in _made_of_earlier(head, right, facts, words))
        yield from _matrix_of_map(name, tree, facts, words) if not point else ()
        yield from _called_so(name, right, facts, words) if not point else ()


def _wronskian(tree: Expr) -> Expr | None:
    """The matrix that has the first row of a determinant, and its derivatives below."""
    matrix = tree.arguments[0].bare if isinstance(tree, Call) and tree.function in ("det", "abs") else None
    if not isinstance(matrix, Matrix) or len(names := names_in(matrix) & VARIABLES) != 1:
        return None
    variables, rows = (Name(min(names)),), [matrix.rows[0]]
    for _ in matrix.rows[1:]:
        slopes = _jacobian(Vector(rows[-1]), variables, variables)
        rows.append(tuple(Entry(slopes, index) for index in range(len(rows[0]))))
    return Matrix(tuple(rows))


def _made_of_earlier(head: Expr, right: Side, facts: Facts, words: str) -> Iterator[Expr]:
    """Its own earlier formula, its components, the last factor of A = LU or A = QR, or the matrix of cofactors."""
    name, key, tree = unmarked(name_of(head)), key_of(head), right.usual and right.usual.bare
    firm = {each: fact for each, fact in facts.items() if fact.firm}
    if key in firm and (old := firm[key].side.usual) and names_in(old) - names_in(tree) and head == key:
        yield from [old] * any(isinstance(node, Call) and node.function in FIELD_OPERATORS for node in old.walk())
    if isinstance(tree, Vector) and is_marked(name_of(head)) and key not in facts:
        letters = "xyz"[: len(tree.entries)]
        parts = [
            Apply(f"{name}_{each}", head.children) if head.children else Name(f"{name}_{each}") for each in letters
        ]
        yield from [Vector(tuple(parts))] * all(key_of(each) in firm for each in parts)
    matrix, first = Name("A"), Name({"U": "L", "R": "Q"}.get(name, ""))
    if matrix in firm and isinstance(tree, Matrix) and key not in facts:
        if first in firm and firm[first].at > firm[matrix].at:
            inverse = Power(first, Signed("-", ONE)) if name == "U" else Call("transpose", (first,))
            yield Product((inverse, matrix))
        elif name in ("C", "Cof") and re.search(rf"(?i)\b{cue_pattern('cofactor')}\b", words):
            yield Call("transpose", (Call("adj", (matrix,)),))


def _brackets(pair: tuple[Expr, ...], right: Side, facts: Facts) -> Iterator[tuple[Expr, bool]]:
    """`(a, b)` is an inner product, and `[a, b]` a cross product or a commutator."""
    if not all(each in facts and facts[each].side.is_vector for each in pair):
        return
    if not right.is_vector:
        nodes = list(nodes_of(right.usual))
        may_be_angle = any(isinstance(node, Measure | Constant) for node in nodes) or names_in(right.usual)
        is_zero = isinstance(right.usual, Number) and not right.usual.value
        yield from [(Call("inner", pair), not is_zero)] * (INNER_PRODUCT not in facts and not may_be_angle)
    elif length_of(facts[pair[0]].side.usual):
        yield Product(pair, cross=True), False
    else:
        yield Sum((Product(pair), Signed("-", Product(pair[::-1])))), False


def _matrix_of_map(name: str, right: Expr, facts: Facts, words: str) -> Iterator[tuple[Expr, bool]]:
    """That of the last linear map, in the standard bases."""
    if not (isinstance(right, Matrix) and right.rows[1:] and not names_in(right) and unmarked(name)[0] in "AMT"):
        return
    maps = [(key, fact) for key, fact in facts.items() if isinstance(key, Apply) and fact.side.is_vector and fact.firm]
    if maps and Name(name) not in facts and re.search(rf"(?i)\b{cue_pattern('matrix')}\b", words[-_SENTENCE:]):
        key, fact = maps[-1]
        if len(variables := tuple(map(Name, fact.parameters))) == len(right.rows[0]) and "_" not in name:
            yield _jacobian(Apply(key.name, variables), variables, variables), False


def _called_so(name: str, right: Side, facts: Facts, words: str) -> Iterator[tuple[Expr, bool]]:
    """What the last vector or matrix becomes if the words normalise it or reduce it."""
    given = [(key, fact) for key, fact in facts.items() if isinstance(key, Name) and fact.side.is_vector and fact.firm]
    if not given or names_in(right.usual) or not words:
        return
    sentence, size = words[-_SENTENCE:], length_of(right.usual)
    key, fact = max(given, key=lambda each: each[1].at)
    if size and re.search(rf"(?i)\b{cue_pattern('normalised')}\b", sentence):
        index = unmarked(name).partition("_")[2]
        alike = [each for each, _ in given if index and unmarked(each.text).partition("_")[2] == index]
        yield Quotient(source := (alike or [key])[-1], Call("norm", (source,))), False
    elif not size and fact.is_datum and re.search(rf"(?i)\b{cue_pattern('reduced')}\b", sentence):
        yield Call("rref", (key,)), False


def _minor(name: re.Match[str], facts: Facts, words: str) -> Iterator[tuple[Expr, bool]]:
    """The minor M or the cofactor C or A of the last square matrix, where the words speak of them."""
    squares = [
        (key, len(tree.rows))
        for key, fact in facts.items()
        if fact.side.usual and isinstance(tree := fact.side.usual.bare, Matrix) and len(tree.rows) == len(tree.rows[0])
    ]
    row, column = int(name[2]) - 1, int(name[3]) - 1
    if len(squares) != 1 or not re.search(rf"(?i)\b{cue_pattern('cofactor')}\b", words):
        return
    key, size = squares[0]
    if max(row, column, 1) < size:
        rows, columns = ([each for each in range(size) if each != gone] for gone in (row, column))
        minor = Call("det", (Matrix(tuple(tuple(Entry(key, i * size + j) for j in columns) for i in rows)),))
        yield Signed("-", minor) if name[1] != "M" and (row + column) % 2 else minor, True
        yield from [(Entry(key, row * size + column), False)] if name[1] == "A" else ()


def _slopes(name: str, point: tuple[Expr, ...], right: Expr, facts: Facts, words: str) -> Iterator[tuple[Expr, bool]]:
    """The Hessian H, the Jacobian J, the tangent r_u, and the velocity and acceleration of r(t)."""
    letter, _, index = name.partition("_")
    shape = (len(right.rows), len(right.rows[0])) if isinstance(right, Matrix) else (0, 0)
    if letter not in ("H", "Hess", "J", "Jac") or min(shape) < 2:
        yield from _tangents(letter, index, point, facts)
        return
    is_first = letter[0] == "J"
    maps = [each for each in _maps(facts, index, shape[0]) if len(each[1]) == shape[1] and each[2] == is_first]
    for body, variables, _ in maps[-1:] if len(point) in (0, shape[1]) else ():
        cue = cue_pattern("jacobian") if is_first else cue_pattern("hessian")
        is_said = re.search(rf"(?i)\b{cue}\b", words)
        inner = body if is_first else _jacobian(body, variables, variables)
        slopes = _jacobian(inner, variables, point or variables)
        yield slopes, bool(is_said and index)
        yield from [(Call("transpose", (slopes,)), False)] * is_first


def _maps(facts: Facts, name: str, size: int) -> Iterator[tuple[Expr, tuple[Expr, ...], bool]]:
    """The functions, or that of a name, each with its variables and whether it is a vector. `x = …, y = …` is one."""
    coordinates = tuple(map(Name, "xyz"[:size]))
    if not name and all(each in facts and not facts[each].is_datum for each in coordinates):
        trees = [facts[each].side.usual for each in coordinates]
        names = dict.fromkeys(node for node in nodes_of(*trees) if isinstance(node, Name))
        yield Vector(coordinates), tuple(sorted(names, key=lambda each: _place_of(each.text))), True
    for key, fact in facts.items():
        if isinstance(key, Apply) and not key.arguments and name in ("", unmarked(key.name)) and "_" not in key.name:
            variables = tuple(map(Name, fact.parameters))
            if unmarked(key.name) not in ("H", "J"):
                yield Apply(key.name, variables), variables, fact.side.is_vector


def _place_of(name: str) -> tuple[bool, str]:
    return name not in ("r", "ρ"), name


def _jacobian(body: Expr, variables: tuple[Expr, ...], point: tuple[Expr, ...]) -> Expr:
    return Call("jacobian", (body, Vector(variables), Vector(point)))


def _tangents(letter: str, index: str, point: tuple[Expr, ...], facts: Facts) -> Iterator[tuple[Expr, bool]]:
    for key, fact in facts.items():
        is_path = isinstance(key, Name) and unmarked(key.text) == "r" and "t" in names_in(fact.side.usual)
        if is_path and fact.side.is_vector and letter in _RATES and not (index or point):
            slope: Expr = key
            for _ in range(_RATES[letter]):
                slope = _jacobian(slope, (Name("t"),), (Name("t"),))
            yield slope, False
        if not (isinstance(key, Apply) and fact.side.is_vector and len(point) in (0, len(fact.parameters))):
            continue
        variables = tuple(map(Name, fact.parameters))
        if unmarked(key.name) == letter and index in fact.parameters and fact.parameters[1:]:
            picked = Vector(tuple(Exact(sp.Integer(each == index)) for each in fact.parameters))
            yield Product((_jacobian(Apply(key.name, variables), variables, point or variables), picked)), True
        elif unmarked(key.name) == "r" and fact.parameters == ("t",) and letter in _RATES and not index:
            yield Apply(key.name + "'" * _RATES[letter], point or variables), False
        elif unmarked(key.name) == "r" and len(variables) == 1 and letter == "T" and not index:
            tangent = Apply(key.name + "'", point or variables)
            yield Quotient(tangent, Call("norm", (tangent,))), False


def _factorised(chain: Chain, index: int, facts: Facts) -> Operation | None:
    """`A = LU = (…)(…)` for a matrix that is given. Without the letters it may be a new matrix."""
    head, right = chain.trees[0], chain.trees[index + 1]
    if not (head and head in facts and facts[head].side.is_vector and isinstance(right, Product)) or names_in(right):
        return None
    if sum(any(isinstance(node, Matrix) for node in factor.walk()) for factor in right.factors) < 2:
        return None
    letters = {unmarked(name) for name in names_in(*chain.trees[1 : index + 1])}
    is_sure = bool(letters) and letters <= set("LUQRPDSVΣΛJT")
    return Operation(chain.sides[0], tuple(excuses_in_words(chain)), is_guess=not is_sure)
