"""Sums, products, fractions and powers. What is too wide for a line comes out in a form that can break."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from math import inf
from typing import Protocol

from sympy import Basic, E, Expr, Limit, Mod, Mul, Rational, S, Symbol, exp, log
from sympy import im as imaginary_part
from sympy import re as real_part
from sympy.concrete.expr_with_limits import ExprWithLimits

from derive.model.formulas.literals import Measured
from derive.numeric.named import Named, unfold
from derive.sheets.maths.amounts import J, decimal_of, number_latex, trimmed
from derive.sheets.maths.names import is_compound
from derive.sheets.maths.products import Product, split
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import BREAK, solid, width

_TALL = re.compile(r"\\d?frac|\\int|\\sum|\\prod|\\begin")
_RAISED = re.compile(r"\\left|\\sqrt")
_OPERATOR = re.compile(r"\\(operatorname|arc|ln|log|exp|sin|cos|tan|cot|sec|csc|arg|min|max)")
_ENDS_IN_UNIT = re.compile(r"\\si\{(?:[^{}]|\{[^{}]*\})*\}$")
_ENDS_IN_CALL = re.compile(rf"{_OPERATOR.pattern}[^\s(]*\([^()]*\)$")
_WORD = r"\\math(?:rm|it)\{(?:[^{}]{2,}|e)\}"
# A fraction inside a fraction takes a slash if neither part is wider than this.
_SLASHED = 8
# These would seem to take in a factor that follows them.
_OPEN_ENDED = (ExprWithLimits, Limit)
# Functions that take a power as they stand.
_CLOSED = ("Abs", "bessel", "BesselZero", "chebyshev")


def opened(formula: Basic) -> Basic:
    """A name that no longer describes its value, because something was put into it, gives way to its definition."""
    return unfold(formula, lambda quantity: not quantity.is_plain)


class Operands(Protocol):
    """Sets what arithmetic works on."""

    def atom(self, formula: Basic) -> str:
        """A name, a matrix, an integral: whatever is no arithmetic and no `call`."""

    def call(self, formula: Basic, closed: bool) -> str | None:
        """A function that an operator such as sin names, or its power; None for anything else."""


class Arithmetic:
    """`numbers` are put in for the quantities that they belong to."""

    def __init__(self, operands: Operands, style: Style, numbers: Mapping[Expr, str]) -> None:
        self._operands, self.style, self.numbers = operands, style, numbers
        self._slashes = 0.0  # Fractions up to this wide are written with a slash.

    def latex(self, formula: Basic) -> str:
        if formula in self.numbers:
            return self.numbers[formula]
        if formula.is_Matrix:
            return self._operands.atom(formula)
        if formula.is_Add and self.style.order.common_number(formula) == 1:
            return self._sum(formula)
        is_reciprocal = formula.is_Pow and formula.exp.is_Rational and formula.exp.is_negative
        if formula.is_Add or formula.is_Mul or formula.is_Rational or is_reciprocal:
            return self._product(split(formula, self.style.order))
        if call := self._operands.call(formula, closed=False):
            return call
        if formula.is_Pow or isinstance(formula, exp):
            return self._power(*(formula.args if formula.is_Pow else (E, formula.exp)))
        return self._operands.atom(formula)

    def _sum(self, total: Expr) -> str:
        text = ""
        for term in self.style.order.terms(total):
            number, rest = term.as_coeff_Mul()
            negative = bool(number.is_negative)
            size = rest if number == -1 else Mul(-number, rest, evaluate=False) if negative else term
            part = self.latex(size)
            needs_brackets = part.startswith("-") or (self.is_sum(size) and (negative or size in self.numbers))
            if (needs_brackets and (text or negative or self.is_sum(size))) or isinstance(size, Mod):
                part = self.bracket(part)
            text += f" {BREAK}{'-' if negative else '+'} {part}" if text else "-" * negative + part
        return text

    def _product(self, parts: Product) -> str:
        sign, unit = "-" * bool(parts.number < 0), J * parts.imaginary
        top, bottom = self._number(abs(parts.number), alone=not (parts.above or parts.below or unit))
        above, below = self.style.order.factors(parts.above), self.style.order.factors(parts.below)
        if not below and not bottom:
            return sign + (self._row(unit + top, above) or "1")
        if self._slashes:
            return sign + self._fraction(unit + top, above, bottom, below)
        if len(above) > 1 and above[-1].is_Add and len(below) == 1 and below[0].is_Add and not bottom:
            # A ratio of two sums stands by itself, as in Z0 (Z_L + ...)/(Z0 + ...).
            lead = self._row(unit + top, above[:-1], closed=True)
            return sign + self._joined([lead, self._fraction("", above[-1:], "", below)])
        after = self._standing_after(above, top, below)
        above = [each for each in above if each not in after]
        if not (above or top):
            top, unit = unit, ""
        return sign + self._row(unit + r"\," * bool(unit) + self._fraction(top, above, bottom, below), after)

    def _standing_after(self, above: list[Expr], top: str, below: list[Expr]) -> list[Expr]:
        """The factors that follow a fraction rather than crowd its numerator, as in (λ/2π) arctan x."""
        is_simple = not any(self.is_sum(each) or self._operands.call(each, closed=False) for each in below)
        after = []
        for factor in above:
            text = self.latex(factor)
            is_call = self._operands.call(factor, closed=False) and not isinstance(factor, real_part | imaginary_part)
            is_bulky = is_call or isinstance(factor, exp) or (factor.is_Add and width(text) > 7)
            is_tall = _TALL.search(text) and (is_simple or width(text) > 12 or _TALL.search(self._nested(factor)))
            if is_tall or (is_simple and is_bulky and (top or len(above) > 1)):
                after.append(factor)
        return after

    def _nested(self, formula: Expr) -> str:
        """As it would stand inside a fraction."""
        with self.slashing(_SLASHED):
            return self.latex(formula)

    def _number(self, size: Rational, alone: bool) -> tuple[str, str]:
        """Numerator and denominator, each empty if it is 1."""
        decimal = decimal_of(size)
        looks_decimal = size.q % 5 == 0 and size.q >= (10 if alone else 25) and (alone or size.p != 1)
        if decimal is not None and size != 1 and (looks_decimal or size in self.style.order.decimals):
            return number_latex(decimal), ""
        top, bottom = ("" if part == 1 else number_latex(trimmed(Decimal(part))) for part in (size.p, size.q))
        return top, bottom

    def _fraction(self, top: str, above: list[Expr], bottom: str, below: list[Expr]) -> str:
        slashes = self._slashes
        with self.slashing(max(slashes, _SLASHED)):
            over, under = (
                self.latex(factors[0]) if len(factors) == 1 and not number else self._row(number, factors) or "1"
                for number, factors in ((top, above), (bottom, below))
            )
            if slashes < max(width(over), width(under)) <= self.style.room:
                # TeX would set a fraction inside another too small to read.
                return rf"\{'dfrac' if slashes else 'frac'}{{{solid(over)}}}{{{solid(under)}}}"
            over = self._row(top, above) or "1"
        is_power = len(below) == 1 and below[0].is_Pow and not self._operands.call(below[0], closed=False)
        is_tight = is_power or not re.search(r"^-|/|\\,|\\times|\\angle|\\bmod|\\pi .|\{j\}.| [-+] ", solid(under))
        is_single = len(below) + bool(bottom) == 1 and is_tight
        return f"{over}{BREAK * (not self._slashes)}/{under if is_single else self.bracket(under)}"

    def _row(self, lead: str, factors: list[Expr], closed: bool = False) -> str:
        """Factors side by side. With `closed`, something else will follow them."""
        texts = [lead] if lead else []
        for factor, following in zip(factors, [*factors[1:], None], strict=False):
            # In `sin θ · x` the argument needs its brackets, unless another function ends it.
            is_followed = closed if following is None else not self._operands.call(following, closed=False)
            if isinstance(factor, _OPEN_ENDED) and (closed or following is not None):
                texts.append(self.bracket(self.latex(factor)))
                continue
            texts.append(self.factor(factor, is_followed, alone=len(factors) == 1 and not lead and not closed))
        return self._joined(texts)

    def _joined(self, texts: list[str]) -> str:
        breaks = sum(map(width, texts)) + len(texts) * bool(self.numbers) > self.style.room
        row = ""
        for text in texts:
            row += self._times(row, text, breaks) + text if row else text
        return row

    def _times(self, left: str, right: str, breaks: bool) -> str:
        """What stands between two factors: a dot only where one is needed."""
        if left == J and not right.startswith(("(", r"\left(")):
            return r"\," if self.numbers and not right[0].isdigit() else " "
        if (
            breaks
            and width(left) > 4
            and not (BREAK in right and right.startswith((r"\big", r"\Big")) and width(left) < 8)
        ):
            return rf" {BREAK}\cdot "
        if re.fullmatch(r"(\\mathrm\{j\})?\d+", left) and right.startswith((r"\pi", r"\sqrt")):
            return " "
        if (
            re.match(r"\d|\\frac\{\d", right)
            or _ENDS_IN_UNIT.search(left)
            or (self.numbers and not _OPERATOR.match(right))
        ):
            return r" \cdot "
        if _ENDS_IN_CALL.search(left) and re.match(r"[A-Za-z(]|\\left\(", right):
            return r" \cdot "
        return r"\," if re.match(_WORD, right) or re.search(rf"(?<![{{,]){_WORD}$", left) else " "

    def factor(self, factor: Expr, closed: bool = False, alone: bool = False) -> str:
        text = self._operands.call(factor, closed) or self.latex(factor)
        if self.is_compound(factor):
            return self.bracket(text) if ("/" in text and not alone) or (closed and "Delta" not in text) else text
        is_quotient = factor.is_Mul and "/" in text and not alone
        return self.bracket(text) if self.is_sum(factor) or text.startswith("-") or is_quotient else text

    def is_compound(self, formula: Expr) -> bool:
        if not isinstance(formula, Symbol | Named) or formula in self.numbers or isinstance(formula, Measured):
            return False
        return is_compound(self.style.symbol_of(formula))

    def is_sum(self, formula: Expr) -> bool:
        if formula in self.numbers:
            number = self.numbers[formula]
            return not number.startswith(("(", r"\left(")) and bool(re.search(r" [-+] |\\angle", number))
        return bool(formula.is_Add) or isinstance(formula, Mod)

    def _power(self, base: Expr, power: Expr) -> str:
        if power == S.Half or (power in (Rational(1, 3), Rational(1, 4)) and power not in self.style.order.decimals):
            inside = self.latex(base)
            if width(inside) + 1 <= self.style.room:
                return rf"\sqrt{f'[{power.q}]' * (power.q > 2)}{{{solid(inside)}}}"
        with self.slashing(inf):
            raised = "1/2" if power == S.Half else solid(self.latex(opened(power)))
        if base is E and (width(raised) > 9 or "e" in self.style.symbols):
            return r"\exp" + self.bracket(self.latex(power))
        text = f"{self.base(base)}^{{{raised}}}"
        if width(raised) > self.style.room / 2 and width(text) > self.style.room:  # An exponent cannot break.
            return r"\exp" + self.bracket(self.latex(Mul(power, log(base, evaluate=False), evaluate=False)))
        return text

    def base(self, base: Expr) -> str:
        text = self.latex(base)
        if base in self.numbers or isinstance(base, Measured) or base.is_Rational:
            is_tight = bool(re.fullmatch(r"[\d.]+|\([^()]*\)", text))
        elif isinstance(base, Symbol | Named):
            is_tight = not self.is_compound(base) and not text.startswith(r"\left.")
        else:
            is_tight = base.is_Atom or base.is_Matrix or type(base).__name__.startswith(_CLOSED)
        return text if is_tight else self.bracket(text)

    def bracket(self, text: str, left: str = "(", right: str = ")") -> str:
        if width(text) + 2 > self.style.room and BREAK in text:
            size = "bigg" if _TALL.search(text) else "big"
            return rf"\{size}l{left} {text} \{size}r{right}"
        if _TALL.search(text) or _RAISED.search(text) or left != "(":
            return rf"\left{left}{solid(text)}\right{right}"
        return f"({solid(text)})"

    @contextmanager
    def slashing(self, widest: float) -> Iterator[None]:
        """Meanwhile, fractions up to `widest` ems take a slash."""
        before, self._slashes = self._slashes, widest
        yield
        self._slashes = before
