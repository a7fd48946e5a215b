"""What holds for numbers need not hold for matrices, whose order in a product counts."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, count, islice
from typing import TypeAlias

import sympy as sp

from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Reason
from derive.notation.tree import Brackets, Call, Expr, Name, Number, Power, Product, Quotient, Signed, Sum, name_of
from derive.notation.vectors import unmarked
from derive.proof.matrices import spelt
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import nodes_of
from derive.working.matrices.letters import letters_in, spelt_out
from derive.working.statements import Statement

_Pair: TypeAlias = tuple[Expr, Expr]
_Point: TypeAlias = Mapping[str, sp.MatrixBase]
_MOST_CHOICES = 12
_HIGHEST_POWER = 6
_OF_NUMBERS = ("exp", "sqrt", "ln", "log", "sin", "cos")
_IDENTITY = sp.eye(2)


class _NoMatrix(Exception):
    """A formula that is not made of sums, products, whole powers and transposes."""


def heeding_order(outcome: Outcome, statement: Statement) -> Outcome:
    """An outcome that holds is tried at matrices in general position that meet the equations which it used."""
    letters, left, right = statement.matrices, statement.left.usual, statement.right.usual
    if not (outcome.holds and letters and left and right):
        return outcome
    premises = list(_premises(outcome, statement))
    trees = [left, right, *(tree for pair in premises for tree in pair)]
    if not any(_multiplies(node, letters.names) for node in nodes_of(*trees)):
        return outcome
    try:
        values = [(_value(left, point), _value(right, point)) for point in _points(premises, trees)]
    except _NoMatrix:
        is_function = any(_is_function_of(node, letters.names) for node in nodes_of(left, right))
        return left_open(Reason("matrices.needs_commuting")) if is_function else outcome
    if any(one == other for one, other in values):
        return outcome
    is_plainly_so = any(isinstance(node, Power) or _is_transpose(node) for node in nodes_of(left, right))
    if not (values and is_plainly_so):
        return left_open(Reason("matrices.needs_commuting"))
    shown = tuple(map(spelt, values[0]))
    judgement = Judgement(
        Verdict.REFUTED, Reason("matrices.needs_commuting"), values=shown, evidence=Observation.DIGITS
    )
    # A false law is often written down to be disproved.
    is_step = len(premises) == 1 == len(_used(outcome)) and statement.chain.is_lone
    is_step |= not statement.chain.is_lone and not premises and _conjugates(left, letters.names)
    is_slip = is_step and not letters.may_commute and any(map(_is_inverse, nodes_of(left, right)))
    excuse = None if is_slip else Reason("matrices.may_commute")
    return Outcome(judgement, outcome.facts, equations=outcome.equations, excuse=excuse)


def _used(outcome: Outcome) -> set[int]:
    return {*outcome.equations, *(fact.at for fact in outcome.facts)}


def _premises(outcome: Outcome, statement: Statement) -> Iterator[_Pair]:
    used = _used(outcome)
    for chain in (chain for line in statement.premises.lines for chain in line.chains):
        first, last = chain.trees[0], chain.trees[-1]
        if first and last and any(sign.start in used for sign in chain.signs):
            yield first, last


def _multiplies(node: Expr, letters: frozenset[str]) -> bool:
    return isinstance(node, Product | Power | Name) and len(letters_in(node) & letters) > 1


def _is_function_of(node: Expr, letters: frozenset[str]) -> bool:
    """Such as e^(A + B) or √(AB). A determinant and a trace are judged as such."""
    is_function = isinstance(node, Power) or (isinstance(node, Call) and node.function in _OF_NUMBERS)
    return is_function and len(letters_in(node) & letters) > 1


def _is_transpose(node: Expr) -> bool:
    is_raised = isinstance(node, Power) and name_of(node.exponent) == "T"
    return is_raised or (isinstance(node, Call) and node.function == "transpose")


def _conjugates(tree: Expr, letters: frozenset[str]) -> bool:
    """Nobody writes S·X·S⁻¹ of matrices that commute."""
    ends = (
        (node.factors[0], node.factors[-1]) for node in tree.walk() if isinstance(node, Product) and node.factors[2:]
    )
    pairs = (pair for both in ends for pair in (both, both[::-1]))
    return any(name_of(one) in letters and _is_inverse(other) and other.children[0] == one for one, other in pairs)


def _is_inverse(node: Expr) -> bool:
    return isinstance(node, Power) and isinstance(node.exponent.bare, Signed)


def _points(premises: list[_Pair], trees: list[Expr]) -> Iterator[_Point]:
    """One for each choice of letters in which the premises are linear. Small letters are numbers."""
    primes = (sp.prime(number) for number in count(1))
    names = letters_in(*trees)
    capitals = sorted(name for name in names if name[0].isupper() and unmarked(name) != "I")
    point = {name: _IDENTITY * (1 if unmarked(name) == "I" else next(primes)) for name in sorted(names)}
    exponents = letters_in(*(node.exponent for node in nodes_of(*trees) if isinstance(node, Power)))
    point |= {name: _IDENTITY * (2 + at) for at, name in enumerate(sorted(exponents)) if name.islower()}
    point |= {name: sp.Matrix(2, 2, list(islice(primes, 4))) for name in capitals}
    open_ones = [(left, right) for left, right in premises if _value(left, point) != _value(right, point)]
    for chosen in islice(combinations(capitals, len(open_ones)), _MOST_CHOICES):
        unknown = {name: sp.Matrix(2, 2, sp.symbols("x:4", cls=sp.Dummy)) for name in chosen}
        symbols = [entry for matrix in unknown.values() for entry in matrix]
        if not chosen:
            yield point
            continue
        with suppress(_NoMatrix, ValueError):  # They are not linear in these.
            trial = point | unknown
            residuals = [each for left, right in open_ones for each in _value(left, trial) - _value(right, trial)]
            for solution in sp.linsolve(residuals, symbols):
                free = dict(zip(symbols, primes, strict=False))
                values = {symbol: value.xreplace(free) for symbol, value in zip(symbols, solution, strict=True)}
                solved = {name: matrix.xreplace(values) for name, matrix in unknown.items()}
                yield from [point | solved] if all(each.det() for each in solved.values()) else ()


def _value(tree: Expr, point: _Point) -> sp.MatrixBase:
    match tree:
        case Name(text):
            return sp.prod((point[letter] for letter in spelt_out(text)), _IDENTITY).expand()
        case Number():
            return _IDENTITY * sp.Rational(tree.value)
        case Brackets(inner):
            return _value(inner, point)
        case Signed("-", operand):
            return -_value(operand, point)
        case Sum(terms):
            return sum((_value(each, point) for each in terms), sp.zeros(2))
        case Product(factors):
            return sp.prod((_value(each, point) for each in factors), _IDENTITY).expand()
        case Quotient(above, below):
            return _value(above, point) * _raised(_value(below, point), -_IDENTITY)
        case Power() | Call() if _is_transpose(tree):
            return _value(tree.children[0], point).T
        case Power(base, exponent):
            return _raised(_value(base, point), _value(exponent, point))
    raise _NoMatrix


def _raised(base: sp.MatrixBase, exponent: sp.MatrixBase) -> sp.MatrixBase:
    power = exponent[0]
    if not power.is_Integer or abs(power) > _HIGHEST_POWER or (power < 0 and (base.free_symbols or not base.det())):
        raise _NoMatrix
    return (base**power).expand()
