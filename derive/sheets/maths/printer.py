"""Formulas as a textbook sets them. What is too wide for a line comes out in a form that can break."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from math import inf
from typing import Any

from sympy import Add, Basic, Dummy, E, Expr, Mul, Rational, S, Symbol, exp, log
from sympy.printing.latex import LatexPrinter

from derive.model.literals import Measured
from derive.numeric.named import Named
from derive.sheets.maths.amounts import J, amount_latex, decimal_of, number_latex, with_unit
from derive.sheets.maths.names import is_compound, name_latex
from derive.sheets.maths.order import Order
from derive.sheets.maths.products import split
from derive.sheets.maths.widths import BREAK, solid, width

_PLAIN = "sin cos tan cot sec csc sinh cosh tanh coth arg"
_OWN = {"re": "Re", "im": "Im", "sign": "sgn", "acot": "arccot", "asec": "arcsec", "acsc": "arccsc", "sech": "sech"}
_OWN |= {"asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "acoth": "arcoth", "atan2": "atan2"}
_OPERATORS = {
    **{name: f"\\{name}" for name in _PLAIN.split()},
    **{name: rf"\operatorname{{{spelling}}}" for name, spelling in _OWN.items()},
    "log": r"\ln", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan", "Min": r"\min", "Max": r"\max",
}
_INDEXED = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K", "chebyshevt": "T", "chebyshevu": "U"}
_TALL = re.compile(r"\\d?frac|\\int|\\sum|\\prod|\\begin|\\left|\\sqrt")
_BARE_END = re.compile(r"(\\,|[/ ])$")


class Printer(LatexPrinter):
    """`symbols` overrides the symbol of a name. `numbers` are put in for the quantities that they belong to."""

    def __init__(
        self,
        order: Order | None = None,
        symbols: Mapping[str, str] | None = None,
        room: float = inf,
        numbers: Mapping[Expr, str] | None = None,
    ) -> None:
        super().__init__({"imaginary_unit": "rj", "ln_notation": True})
        self.author, self.symbols, self.room, self.numbers = order or Order(), symbols or {}, room, numbers or {}
        self._small = False

    def __call__(self, formula: Any) -> str:
        return self._print(formula)

    def slashed(self, formula: Any) -> str:
        with self._slashed():
            return solid(self._print(formula))

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or name_latex(name)

    def _print(self, formula: Any, **settings: Any) -> str:
        if not isinstance(formula, Basic):
            return str(super()._print(formula, **settings))
        if formula.is_Matrix and hasattr(formula, "tolist"):
            return self._matrix(formula)
        formula = self._opened(formula)
        if "exp" in settings:
            return f"{self._base(formula)}^{{{settings['exp']}}}"
        if formula in self.numbers:
            return self.numbers[formula]
        if isinstance(formula, Symbol | Named):
            return self._name(formula)
        if formula is E:
            return r"\mathrm{e}"
        if formula.is_Add:
            return self._sum(formula)
        if formula.is_Mul or formula.is_Rational or _is_reciprocal(formula):
            return self._product(formula)
        if formula.is_Pow or isinstance(formula, exp):
            return self._power(*(formula.args if formula.is_Pow else (E, formula.exp)))
        if type(formula).__name__ in _OPERATORS | _INDEXED:
            return self._function(formula)
        return solid(super()._print(formula))

    def _opened(self, formula: Any) -> Any:
        """A name that no longer describes its value gives way to its definition."""
        while isinstance(formula, Named) and formula not in self.numbers and not isinstance(formula, Measured):
            if formula.is_plain and not self.numbers:
                break
            formula = formula.meaning
        return formula

    def _name(self, quantity: Any) -> str:
        if isinstance(quantity, Measured):
            parts = [decimal_of(part) for part in quantity.body.as_real_imag()]
            if parts[0] is None or parts[1] is None:
                return with_unit(self._factor(quantity.body), quantity.unit)
            return amount_latex(parts[0], parts[1], quantity.unit, exact=True)
        if quantity.is_Symbol:
            return self.symbol(quantity.name.lstrip("_") if isinstance(quantity, Dummy) else quantity.name)
        with self._slashed():
            arguments = ", ".join(self._print(argument) for argument in quantity.args[: quantity.shown])
        return self.symbol(quantity.label) + (self._bracket(arguments) if arguments else "")

    def _sum(self, total: Expr) -> str:
        if _common_number(total) != 1:
            return self._product(total)
        text = ""
        for term in self.author.terms(total):
            negative = bool(term.as_coeff_Mul()[0].is_negative)
            number, rest = term.as_coeff_Mul()
            size = rest if number == -1 else Mul(-number, rest, evaluate=False) if negative else term
            part = self._print(size)
            if ((text or negative) and (part.startswith("-") or (negative and self._is_sum(size)))) or ((text or negative) and self._opened(size) in self.numbers and _has_sign(part)):
                part = self._bracket(part)
            text += f" {BREAK}{'-' if negative else '+'} {part}" if text else "-" * negative + part
        return text

    def _product(self, product: Expr) -> str:
        if product.is_Add:
            number = _common_number(product)
            product = Mul(number, Add(*(term / number for term in product.args)), evaluate=False)
        parts = split(product)
        size, sign = abs(parts.number), "-" * bool(parts.number < 0)
        top, bottom = self._number(size)
        above, below = self.author.factors(parts.above), self.author.factors(parts.below)
        unit = J if parts.imaginary else ""
        if not below and not bottom:
            return sign + (self._row(unit + top, above) or "1")
        # Functions and tall brackets stand after the fraction, as in (λ/2π) arctan x.
        after = [each for each in above if self._stands_after(each)] if not self._small else []
        if after == above and not top and (len(after) == 1 and not _TALL.search(self._print(after[0]))):
            after = []
        above = [each for each in above if each not in after]
        if self._small or (not above and not top and not after):
            top, unit = unit + top, ""
        fraction = self._fraction(top, above, bottom, below)
        return sign + self._row(unit + r"\," * bool(unit) + fraction, after)

    def _stands_after(self, factor: Expr) -> bool:
        factor = self._opened(factor)
        if factor in self.numbers or isinstance(factor, Named):
            return False
        base = factor.base if factor.is_Pow else factor
        is_function = isinstance(base, exp) or type(base).__name__ in _OPERATORS.keys() - {"re", "im"}
        return is_function or bool(re.search(r"\\frac|\\int|\\sum|\\begin", self._print(factor)))

    def _number(self, size: Rational) -> tuple[str, str]:
        """Numerator and denominator, each empty if it is 1."""
        decimal = decimal_of(size)
        looks_decimal = size.q % 5 == 0 and size.q >= 25 and size.p != 1
        if decimal is not None and size != 1 and (size.q == 1 or looks_decimal or size in self.author.decimals):
            return number_latex(decimal), ""
        top, bottom = (number_latex(decimal_of(S(whole))) if whole != 1 else "" for whole in (size.p, size.q))  # type: ignore[arg-type]
        return top, bottom

    def _fraction(self, top: str, above: list[Expr], bottom: str, below: list[Expr]) -> str:
        over, under = (
            self._print(factors[0]) if len(factors) == 1 and not number else self._row(number, factors) or "1"
            for number, factors in ((top, above), (bottom, below))
        )
        if not self._small and max(width(over), width(under)) <= self.room:
            return rf"\frac{{{solid(over)}}}{{{solid(under)}}}"
        is_single = len(below) + bool(bottom) == 1 and not (below and self._is_loose(below[0])) and "\\," not in under
        over = self._row(top, above) or "1"
        return f"{over}{BREAK * (not self._small)}/{under if is_single else self._bracket(under)}"

    def _row(self, lead: str, factors: list[Expr]) -> str:
        """Factors side by side, with a dot only where one is needed."""
        texts = [lead] if lead else []
        for factor, following in zip(factors, [*factors[1:], None], strict=False):
            # In `sin θ · x` the argument needs its brackets, unless another function ends it.
            closed = following is not None and not self._is_function(following)
            texts.append(self._factor(factor, closed, alone=len(factors) == 1 and not lead))
        breaks = sum(map(width, texts)) + len(texts) > self.room
        row = ""
        for text in texts:
            row += self._times(row, text, breaks) + text if row else text
        return row

    def _times(self, left: str, right: str, breaks: bool) -> str:
        is_function = bool(re.match(r"\\(operatorname|arc|ln|log|exp|sin|cos|tan|cot|sec|arg)", right))
        if left == J and not right.startswith(("(", r"\left(")):
            return r"\," if self.numbers and not right[0].isdigit() else " "
        if breaks and width(left) > 4:
            return rf" {BREAK}\cdot "
        if re.match(r"\d|\\frac\{\d", right) or (self.numbers and not (is_function and r"\si" not in left[-24:])):
            return " " if re.fullmatch(r"(\\mathrm\{j\})?\d+", left) and right.startswith(r"\pi") else r" \cdot "
        if left.endswith("/") or re.search(r"(?<!\\si)/[^{}()]*(\{[^{}]*\})?$", left):
            return r" \cdot "
        is_word = re.compile(r"\\math(rm|it)\{[^{}]{2,}\}")
        return r"\," if is_word.match(right) or re.search(r"(?<![{,])\\mathrm\{\w\w+\}$", left) else " "

    def _factor(self, factor: Expr, closed: bool = False, alone: bool = False) -> str:
        factor = self._opened(factor)
        base = factor.base if factor.is_Pow else factor
        if closed and self._is_function(factor) and not isinstance(base, Symbol | Named):
            return self._function(base, factor.exp if factor.is_Pow else None, closed=True)
        text = self._print(factor)
        if isinstance(factor, Symbol | Named) and factor not in self.numbers and is_compound(text):
            return self._bracket(text) if ("/" in text and not alone) or (closed and "Delta" not in text) else text
        return self._bracket(text) if self._is_sum(factor) or text.startswith("-") else text

    def _is_sum(self, formula: Expr) -> bool:
        formula = self._opened(formula)
        if formula in self.numbers:
            return _has_sign(self.numbers[formula])
        return bool(formula.is_Add or getattr(formula, "limits", None) or type(formula).__name__ == "Limit")

    def _is_loose(self, formula: Expr) -> bool:
        formula = self._opened(formula)
        return self._is_sum(formula) or formula.is_Mul or "/" in (text := self._print(formula)) or text[0] == "-"

    def _is_function(self, factor: Expr) -> bool:
        factor = self._opened(factor)
        if factor.is_Pow and factor.exp.is_Integer and factor.exp > 0:
            return type(factor.base).__name__ in _PLAIN.split()[:-1]
        return type(factor).__name__ in _OPERATORS and factor not in self.numbers

    def _power(self, base: Expr, power: Expr) -> str:
        if power.is_Rational and power.p == 1 and power.q in (2, 3, 4) and power not in self.author.decimals - {S.Half}:
            inside = self._print(base)
            if width(inside) + 1 <= self.room:
                return rf"\sqrt{f'[{power.q}]' * (power.q > 2)}{{{solid(inside)}}}"
        if power.is_Integer and power > 0 and type(base).__name__ in _PLAIN.split()[:-1]:
            return self._function(base, power)
        raised = self.slashed(power)
        if base is E and width(raised) > 9:
            return r"\exp" + self._bracket(self._print(power))
        return f"{self._base(base)}^{{{raised}}}"

    def _base(self, base: Expr) -> str:
        base = self._opened(base)
        text = self._print(base)
        if base in self.numbers or isinstance(base, Measured) or base.is_Rational:
            is_tight = bool(re.fullmatch(r"[\d.]+|\([^()]*\)", text))
        elif isinstance(base, Symbol | Named):
            is_tight = not is_compound(text)
        else:
            is_tight = base.is_Atom or type(base).__name__ in ("Abs", *_INDEXED) or base.is_Matrix
        return text if is_tight else self._bracket(text)

    def _function(self, call: Any, power: Expr | None = None, closed: bool = False) -> str:
        name, arguments = type(call).__name__, list(call.args)
        if name in _INDEXED:
            head = f"{_INDEXED[name]}_{{{self._print(arguments.pop(0))}}}"
        elif isinstance(call, log) and len(arguments) == 2:
            head = rf"\log_{{{self._print(arguments.pop())}}}"
        else:
            head = _OPERATORS[name]
        head += f"^{{{power}}}" if power else ""
        inside = ", ".join(self._print(argument) for argument in arguments)
        only = self._opened(arguments[0])
        is_short = (isinstance(only, Symbol | Named) and only not in self.numbers) or only.is_Integer
        is_bare = is_short and not is_compound(inside) and not re.search(r"[-(,]|\\times", inside)
        if not closed and len(arguments) == 1 and name not in _INDEXED and (is_bare or _is_one_fraction(inside)):
            return f"{head} {inside}"
        return head + self._bracket(inside)

    def _bracket(self, text: str, left: str = "(", right: str = ")") -> str:
        if width(text) + 2 > self.room and BREAK in text:
            size = "Big" if _TALL.search(text) else "big"
            return rf"\{size}l{left} {text} \{size}r{right}"
        if _TALL.search(text) or left != "(":
            return rf"\left{left}{solid(text)}\right{right}"
        return f"({solid(text)})"

    @contextmanager
    def _slashed(self) -> Iterator[None]:
        """Within it fractions are written with a slash, as they are in an exponent."""
        before, self._small = self._small, True
        yield
        self._small = before

    def _matrix(self, matrix: Any) -> str:
        rows = [" & ".join(solid(self._print(entry)) for entry in row) for row in matrix.tolist()]
        return matrix_latex(rows)

    def _print_Abs(self, call: Any) -> str:
        return self._bracket(self._print(call.args[0]), "|", "|")

    def _print_conjugate(self, call: Any) -> str:
        return f"{self._base(call.args[0])}^{{*}}"

    def _print_Mod(self, call: Any) -> str:
        value, period = (self._factor(argument) for argument in call.args)
        return self._bracket(rf"{value} \bmod {period}")

    def _print_BesselZero(self, call: Any) -> str:
        return f"p_{{{self._indices(call)}}}"

    def _print_BesselPrimeZero(self, call: Any) -> str:
        return f"p'_{{{self._indices(call)}}}"

    def _indices(self, call: Any) -> str:
        texts = [self._print(index) for index in call.args]
        return ("" if all(len(text) == 1 for text in texts) else ",").join(texts)

    def _print_Integral(self, integral: Any) -> str:
        with self._slashed():
            ends = [[solid(self._print(end)) for end in limit[1:]] for limit in reversed(integral.limits)]
        signs = "".join(rf"\int_{{{each[0]}}}^{{{each[1]}}} " if len(each) == 2 else r"\int " for each in ends)
        steps = "".join(rf"\,\mathrm{{d}}{self._print(limit[0])}" for limit in integral.limits)
        return signs + self._factor(integral.function) + steps

    def _print_Derivative(self, derivative: Any) -> str:
        total = sum(count for _, count in derivative.variable_count)
        d = r"\mathrm{d}" if len(derivative.variable_count) == 1 else r"\partial "
        top = d + (f"^{{{total}}}" if total != 1 else "")
        bottom = r"\,".join(d + self._print(x) + f"^{{{n}}}" * (n != 1) for x, n in derivative.variable_count)
        function = self._opened(derivative.expr)
        if isinstance(function, Symbol | Named) and not is_compound(text := self._print(function)):
            return rf"\frac{{{top} {text}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}" + self._bracket(self._print(function))

    def _print_Limit(self, limit: Any) -> str:
        function, variable, point, side = limit.args
        with self._slashed():
            target = self._print(point) + (f"^{{{side}}}" if str(side) in ("+", "-") and point.is_finite else "")
        return rf"\lim_{{{self._print(variable)} \to {target}}} {self._factor(function)}"


def matrix_latex(rows: list[str]) -> str:
    body = r" \\ ".join(rows).replace(r"\frac", r"\dfrac")
    return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


def _is_reciprocal(formula: Any) -> bool:
    return bool(formula.is_Pow and formula.exp.is_Rational and formula.exp.is_negative)


def _common_number(total: Expr) -> Expr:
    """The number that sympy multiplied into every term, as when (a + b)/2 became a/2 + b/2."""
    sizes = {abs(term.as_coeff_Mul()[0]) for term in total.args}
    return sizes.pop() if len(sizes) == 1 and min(sizes).is_Rational and not total.is_number else S.One


def _has_sign(number: str) -> bool:
    """Whether a typeset number is negative or a bare sum of two parts."""
    return number.startswith("-") or (not number.startswith("(") and bool(re.search(r" \s?[-+] ", number)))


def _is_one_fraction(text: str) -> bool:
    """Whether all of `text` is one `\\frac`, which needs no brackets after ln or arctan."""
    if not text.startswith(r"\frac"):
        return False
    depth, groups = 0, 0
    for at, character in enumerate(text):
        depth += (character == "{") - (character == "}")
        groups += character == "}" and depth == 0
        if groups == 2:
            return at == len(text) - 1
    return False
