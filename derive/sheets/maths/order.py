"""The order in which an author wrote terms and factors. sympy forgets it, but the source text still has it."""

import ast
import operator
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import combinations

import sympy
from sympy import Add, Expr, Function, I, Mul, Rational, Symbol, exp

from derive.numeric.named import Named
from derive.sheets.maths.amounts import fraction_of

_OPERATORS: dict[type, Callable[[Expr, Expr], Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_LARGEST_POWER = 64


class Order:
    """Learns from source text, which it reads and never runs. What it has not seen goes by the habits of books."""

    def __init__(self) -> None:
        self.decimals: set[Expr] = set()
        self._sums: dict[frozenset[Expr], list[Expr]] = {}
        self._common: dict[Expr, Expr] = {}
        self._before: dict[tuple[Expr, Expr], bool] = {}

    def learn(self, source: str, names: Mapping[str, object]) -> None:
        """Take the order of sums and products, and the numbers that were typed as decimals."""
        try:
            tree = ast.parse(textwrap.dedent(source))
        except SyntaxError:  # The lines of a step need not be a whole statement.
            return
        self._read(tree, names)

    def terms(self, total: Expr) -> list[Expr]:
        terms = sorted(Add.make_args(total), key=_power_habit if _is_polynomial(total) else _term_habit)
        shapes = [_shape(term) for term in terms]
        # Remembering a guess makes (Z_L + Z_0) follow the order of (Z_L - Z_0).
        order = self._sums.setdefault(frozenset(shapes), shapes)
        terms.sort(key=lambda term: order.index(_shape(term)))
        if len(terms) == 2 and _is_negative(terms[0]) and not _is_negative(terms[1]) and not terms[1].has(I):
            terms.reverse()
        return terms

    def common_number(self, total: Expr) -> Expr:
        """The number that sympy multiplied into every term, as when (a + b)/2 became a/2 + b/2."""
        sizes = {abs(term.as_coeff_Mul()[0]) for term in total.args}
        if len(sizes) == 1 and min(sizes).is_Rational and not total.is_number:
            return sizes.pop()
        return abs(self._common.get(total, Rational(1)))

    def unsigned(self, formula: Expr) -> Expr:
        """A sum or its negative, whichever was written: sympy turns |Z_L - Z_0| into |Z_0 - Z_L|."""
        terms = {_shape(term): term for term in Add.make_args(formula)}
        order = self._sums.get(frozenset(terms))
        return -formula if formula.is_Add and order and _is_negative(terms[order[0]]) else formula

    def factors(self, factors: Sequence[Expr]) -> list[Expr]:
        ordered: list[Expr] = []
        for factor in sorted(factors, key=_factor_habit):
            later = (at for at, other in enumerate(ordered) if self._before.get((_base(factor), _base(other))))
            ordered.insert(next(later, len(ordered)), factor)
        return sorted(ordered, key=lambda factor: min(_factor_habit(factor)[0], 3))

    def _read(self, node: ast.AST, names: Mapping[str, object]) -> Expr | None:
        """The formula that a node stands for, if that is plain to see."""
        match node:
            case ast.Constant(value=bool()):
                return None
            case ast.Constant(value=int(whole)):
                return Rational(whole)
            case ast.Constant(value=float(typed)) | ast.Call(ast.Name("exact"), [ast.Constant(value=str(typed))]):
                return self._decimal(str(typed))
            case ast.Name(id=name) | ast.Attribute(attr=name):
                found = names.get(name, getattr(sympy, name, None))
                return found if isinstance(found, Expr) and not found.is_Matrix else None
            case ast.UnaryOp(op=ast.USub()):
                inner = self._read(node.operand, names)
                return None if inner is None else -inner
            case ast.BinOp():
                return self._operation(node, names)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return _call(name, [self._read(argument, names) for argument in node.args])
        for child in ast.iter_child_nodes(node):
            self._read(child, names)
        return None

    def _decimal(self, typed: str) -> Expr | None:
        if not re.fullmatch(r"\d+\.\d+(e-?\d\d?)?", typed):
            return None
        self.decimals.add(number := Rational(*fraction_of(Decimal(typed))))
        return number

    def _operation(self, node: ast.BinOp, names: Mapping[str, object]) -> Expr | None:
        if type(node.op) not in _OPERATORS:
            base, power = self._read(node.left, names), self._read(node.right, names)
            if not isinstance(node.op, ast.Pow) or base is None or power is None:
                return None
            return None if power.is_Number and abs(power) > _LARGEST_POWER else base**power
        is_sum = isinstance(node.op, ast.Add | ast.Sub)
        chain = [(sign, self._read(part, names)) for sign, part in _chain(node, is_sum)]
        parts = [part for _, part in chain if part is not None]
        for side in () if is_sum else (ast.Mult, ast.Div):
            operands = (part for sign, part in chain if sign is side and part is not None)
            bases = [_base(factor) for part in operands for factor in self.factors(Mul.make_args(part))]
            for first, second in combinations(bases, 2):
                self._before[first, second], self._before[second, first] = True, False
        if len(parts) < len(chain):
            return None
        if is_sum:
            shapes = [_shape(term) for part in parts for term in self.terms(part)]
            self._sums[frozenset(shapes)] = shapes
        total = parts[0]
        for (sign, _), part in zip(chain[1:], parts[1:], strict=True):
            before, total = total, _OPERATORS[sign](total, part)
            if not is_sum and total.is_Add and (before.is_Rational or part.is_Rational):
                self._common[total] = before if before.is_Rational else _OPERATORS[sign](Rational(1), part)
        return total


def _chain(node: ast.expr, is_sum: bool) -> Iterator[tuple[type, ast.expr]]:
    """The operands of `a + b - c` or of `a * b / c`, each with the operator before it."""
    kinds = (ast.Add, ast.Sub) if is_sum else (ast.Mult, ast.Div)
    if isinstance(node, ast.BinOp) and isinstance(node.op, kinds):
        yield from _chain(node.left, is_sum)
        yield type(node.op), node.right
    else:
        yield kinds[0], node


def _call(name: str, arguments: list[Expr | None]) -> Expr | None:
    function = getattr(sympy, name, None)
    is_formula = name in ("sqrt", "Rational") or isinstance(function, sympy.FunctionClass)
    if function and is_formula and None not in arguments:
        with suppress(TypeError, ValueError):  # The author's function of this name need not be sympy's.
            return function(*arguments)
    return None


def _is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)


def _shape(term: Expr) -> Expr:
    """A term without its sign and number, which sympy moves about."""
    return term.as_coeff_Mul()[1]


def _base(factor: Expr) -> Expr:
    return factor.base if factor.is_Pow else factor


def _is_polynomial(total: Expr) -> bool:
    terms = Add.make_args(total)
    bases = {_base(_shape(term)) for term in terms if not term.is_Number}
    return len(terms) > 2 and len(bases) == 1 and all(_power_habit(term).is_Rational for term in terms)


def _power_habit(term: Expr) -> Expr:
    """Rising powers, as in a series."""
    return Rational(0) if term.is_Number else abs(_shape(term).as_base_exp()[1])


def _term_habit(term: Expr) -> tuple[bool, bool, int, str]:
    """Real before imaginary, plus before minus, simple before involved."""
    size = sum(1 for _ in _parts(_shape(term))) if not term.is_Number else 0
    return I in Mul.make_args(term), _is_negative(term), size, _natural(_shape(term))


def _parts(formula: Expr) -> Iterator[Expr]:
    yield formula
    if not isinstance(formula, Named):
        for argument in formula.args:
            yield from _parts(argument)


def _factor_habit(factor: Expr) -> tuple[int, int, str]:
    """Numbers, then ω and the Greek letters, the Latin ones, roots, brackets, and functions last."""
    base = _base(factor)
    if base.is_number and not isinstance(base, Function | Add):
        return 0 if base.is_Number else 1, 0, str(base)
    if isinstance(base, Symbol | Named):
        name = base.name if base.is_Symbol else base.label
        leading = ("omega", "beta", "gamma", "alpha", "mu", "eps", "f", "k")
        rank = next((at for at, start in enumerate(leading) if re.match(rf"{start}(?![a-z])", name)), len(leading))
        return 5 if factor.is_Pow and not factor.exp.is_Integer else 3, rank, name
    if isinstance(base, Add):
        return 5 if factor.is_Pow and not factor.exp.is_Integer else 4, 99, str(base)
    return 7 if isinstance(base, exp) else 6, 0, _natural(base.args[-1:])


def _natural(formula: Expr | tuple[Expr, ...]) -> str:
    """A text to sort by, in which x^2 comes before x^10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(4), str(formula))
