"""A product as a fraction, with the roots that sympy took apart put together again."""

from dataclasses import dataclass, field

from sympy import Expr, I, Mul, Pow, Rational, S, exp, log


@dataclass
class Product:
    """`number * j * above / below`."""

    number: Rational = S.One
    imaginary: bool = False
    above: list[Expr] = field(default_factory=list)
    below: list[Expr] = field(default_factory=list)


def split(product: Expr) -> Product:
    parts = Product()
    for factor in _factors(product):
        if factor.is_Rational:
            parts.number *= factor
        elif factor is I and not parts.imaginary:
            parts.imaginary = True
        elif factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative:
            parts.below.append(factor.base if factor.exp == -1 else Pow(factor.base, -factor.exp, evaluate=False))
        else:
            parts.above.append(factor)
    _join_roots(parts)
    _common_logarithm(parts)
    return parts


def _factors(product: Expr) -> list[Expr]:
    return [each for factor in product.args for each in _factors(factor)] if product.is_Mul else [product]


def _is_root(factor: Expr) -> bool:
    """Only roots of positive numbers may be joined: √a √b is not √(ab) when both are negative."""
    return bool(factor.is_Pow and not isinstance(factor, exp) and factor.exp == S.Half and factor.base.is_positive)


def _join_roots(parts: Product) -> None:
    over, under = ([factor.base for factor in side if _is_root(factor)] for side in (parts.above, parts.below))
    for base in over:
        if base.is_Integer and parts.number.q % base == 0 and len(over + under) > 1:  # √2/2 was 1/√2.
            over.remove(base)
            under.append(base)
            parts.number *= base
            break
    if len(over + under) < 2:
        return
    parts.above, parts.below = ([each for each in side if not _is_root(each)] for side in (parts.above, parts.below))
    if over and under and not all(base.is_number for base in over):
        inverses = (Pow(base, -1, evaluate=False) for base in under)
        parts.above.append(_root([*over, *inverses]))
        return
    for side, bases in ((parts.above, over), (parts.below, under)):
        if bases:
            side.append(_root(bases))


def _root(factors: list[Expr]) -> Expr:
    return Pow(Mul(*factors, evaluate=False), S.Half, evaluate=False)


def _common_logarithm(parts: Product) -> None:
    logarithms = [factor for factor in parts.above if isinstance(factor, log) and len(factor.args) == 1]
    if len(logarithms) == 1 and log(10) in parts.below:
        parts.below.remove(log(10))
        parts.above[parts.above.index(logarithms[0])] = log(logarithms[0].args[0], 10, evaluate=False)
