"""A product as a fraction, with the roots that sympy took apart put together again."""

from dataclasses import dataclass, field

from sympy import Add, Expr, I, Mul, Pow, Rational, S, exp, log

from derive.sheets.maths.order import Order


@dataclass
class Product:
    """`number * j * above / below`, with the j only if `imaginary`."""

    number: Rational = S.One
    imaginary: bool = False
    above: list[Expr] = field(default_factory=list)
    below: list[Expr] = field(default_factory=list)


def split(product: Expr, order: Order) -> Product:
    parts = Product()
    for factor in _factors(product):
        side, power = parts.above, 1
        if factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative:
            side, power = parts.below, -1
            factor = factor.base if factor.exp == -1 else Pow(factor.base, -factor.exp, evaluate=False)
        if factor.is_Add and (number := order.common_number(factor)) != 1:
            parts.number *= number**power
            factor = Add(*(term / number for term in factor.args))
        if factor.is_Rational and (factor or power > 0):
            parts.number *= factor**power
        elif factor is I and power > 0 and not parts.imaginary:
            parts.imaginary = True
        else:
            side.append(factor)
    if parts.below or parts.number.q > 1:
        for factor in [each for each in parts.above if isinstance(each, exp) and each.exp.is_Rational and each.exp < 0]:
            parts.above.remove(factor)
            parts.below.append(exp(-factor.exp))
    _join_roots(parts)
    _common_logarithm(parts)
    return parts


def _factors(product: Expr) -> list[Expr]:
    return [each for factor in product.args for each in _factors(factor)] if product.is_Mul else [product]


def _radicands(factors: list[Expr], doubtful: int) -> list[Expr]:
    """What stands under the roots that may be joined. √a √b is √(ab) if at most one of them can be negative."""
    bases = [factor.base for factor in factors if factor.is_Pow and factor.exp == S.Half]
    others = [base for base in bases if not base.is_positive]
    return bases if len(others) <= doubtful else [base for base in bases if base.is_positive]


def _join_roots(parts: Product) -> None:
    over, under = _radicands(parts.above, 1), _radicands(parts.below, 0 if _radicands(parts.above, 1) else 1)
    if len(over + under) < 2:
        return
    for side, bases in ((parts.above, over), (parts.below, under)):
        side[:] = [each for each in side if not (each.is_Pow and each.exp == S.Half and each.base in bases)]
    if whole := next((base for base in over if base.is_Integer and parts.number.q % base == 0), None):
        over.remove(whole)  # √2/2 was 1/√2.
        under.append(whole)
        parts.number *= whole
    if under and not all(base.is_number for base in over):
        over, under = [*over, *(Pow(base, -1, evaluate=False) for base in under)], []
    for side, bases in ((parts.above, over), (parts.below, under)):
        if bases:
            side.append(Pow(Mul(*bases, evaluate=False), S.Half, evaluate=False))


def _common_logarithm(parts: Product) -> None:
    logarithms = [factor for factor in parts.above if isinstance(factor, log) and len(factor.args) == 1]
    if len(logarithms) == 1 and log(10) in parts.below:
        parts.below.remove(log(10))
        parts.above[parts.above.index(logarithms[0])] = log(logarithms[0].args[0], 10, evaluate=False)
