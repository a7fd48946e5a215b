"""Formulas as a textbook sets them: names, functions, matrices and the signs of calculus."""

import re
from collections.abc import Mapping
from math import inf

from sympy import (
    Abs,
    Basic,
    Derivative,
    E,
    Expr,
    Integral,
    Limit,
    Mod,
    Piecewise,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    conjugate,
    factorial,
    log,
)
from sympy.printing.latex import LatexPrinter

from derive.language import Reason
from derive.model.formulas.literals import Measured
from derive.numeric.named import Named
from derive.numeric.nodes import BesselPrimeZero, BesselZero
from derive.sheets.maths.amounts import amount_latex, decimal_of, with_unit
from derive.sheets.maths.arithmetic import Arithmetic, opened
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import solid

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
_OWN = {"re": "Re", "im": "Im", "sign": "sgn", "acot": "arccot", "asec": "arcsec", "acsc": "arccsc", "sech": "sech"}
_OWN |= {"asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "acoth": "arcoth", "atan2": "atan2"}
_OWN |= {"erf": "erf", "erfc": "erfc"}
_OPERATORS = {
    **{name: f"\\{name}" for name in (*_TRIGONOMETRIC, "arg")},
    **{name: rf"\operatorname{{{spelling}}}" for name, spelling in _OWN.items()},
    "log": r"\ln",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "Min": r"\min",
    "Max": r"\max",
}
_INDEXED = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K", "chebyshevt": "T", "chebyshevu": "U"}
_LETTERS = {"LambertW": "W", "elliptic_k": "K", "elliptic_e": "E", "gamma": r"\Gamma"}


class Printer(LatexPrinter):
    """`numbers` are put in for the quantities that they belong to. What we do not set ourselves is left to sympy."""

    def __init__(self, style: Style | None = None, numbers: Mapping[Expr, str] | None = None) -> None:
        super().__init__({"imaginary_unit": "rj", "ln_notation": True})
        self.style, self.numbers = style or Style(), numbers or {}
        self._arithmetic = Arithmetic(self, self.style, self.numbers)

    def __call__(self, formula: Basic) -> str:
        return self._print(opened(formula))

    def slashed(self, formula: Basic) -> str:
        """As in an index or a line of text."""
        with self._arithmetic.slashing(inf):
            return solid(self(formula))

    def _print(self, formula: object, **settings: object) -> str:
        """sympy's own methods come back here for the parts of what they set."""
        if not isinstance(formula, Basic):
            return str(super()._print(formula, **settings))
        if "exp" in settings:
            return f"{self._arithmetic.base(formula)}^{{{settings['exp']}}}"
        return self._arithmetic.latex(formula)

    def atom(self, formula: Basic) -> str:
        if isinstance(formula, Symbol | Named):
            return self._name(formula)
        if formula is E:
            return r"\mathrm{e}"
        if formula.is_Matrix and hasattr(formula, "tolist"):
            return matrix_latex([[self._print(entry) for entry in row] for row in formula.tolist()])
        if letter := _INDEXED.get(type(formula).__name__):
            order, argument = formula.args
            return f"{letter}_{{{self.slashed(order)}}}{self._arithmetic.bracket(self._print(argument))}"
        if (letter := _LETTERS.get(type(formula).__name__)) and len(formula.args) == 1:
            return letter + self._arithmetic.bracket(self._print(formula.args[0]))
        return self._print_Abs(formula) if isinstance(formula, Abs) else solid(super()._print(formula))

    def _name(self, quantity: Symbol | Named) -> str:
        if isinstance(quantity, Measured):
            real, imaginary = (decimal_of(part) for part in quantity.body.as_real_imag())
            if real is None or imaginary is None:
                return with_unit(self._arithmetic.factor(quantity.body), quantity.unit)
            return amount_latex(real, imaginary, quantity.unit)
        if quantity.is_Symbol:
            return self.style.symbol(quantity.name)
        places = self.style.places(quantity)
        arguments = ", ".join(self.slashed(quantity.args[place]) for place in places)
        text = self.style.symbol_of(quantity) + (self._arithmetic.bracket(arguments) if arguments else "")
        return self._where(text, self.style.unlisted(quantity))

    def _where(self, text: str, values: Mapping[Expr, Expr]) -> str:
        """A formula with a bar that says where it is taken."""
        place = r",\,".join(f"{self.slashed(symbol)}={self.slashed(value)}" for symbol, value in values.items())
        return rf"\left.{solid(text)}\right|_{{{place}}}" if values else text

    def call(self, formula: Basic, closed: bool) -> str | None:
        power = ""
        if (
            formula.is_Pow
            and formula.exp.is_Integer
            and formula.exp > 0
            and type(formula.base).__name__ in _TRIGONOMETRIC
        ):
            formula, power = formula.base, f"^{{{formula.exp}}}"
        if not (head := _OPERATORS.get(type(formula).__name__)):
            return None
        arguments = list(formula.args)
        if isinstance(formula, log) and len(arguments) == 2:
            head = rf"\log_{{{self.slashed(arguments.pop())}}}"
        inside = ", ".join(self._print(argument) for argument in arguments)
        if not closed and len(arguments) == 1 and self._stands_bare(arguments[0], inside):
            return f"{head}{power} {inside}"
        return head + power + self._arithmetic.bracket(inside)

    def _stands_bare(self, argument: Expr, text: str) -> bool:
        """Whether an argument needs no brackets, as in cos θ, ln|Γ| and the arctan of one fraction."""
        if isinstance(argument, Symbol | Named) or argument.is_Integer:
            is_number = argument in self.numbers or argument.is_Integer or isinstance(argument, Measured)
            return (
                text.isdigit()
                if is_number
                else not self._arithmetic.is_compound(argument) and not {"(", "="} & set(text)
            )
        return isinstance(argument, Abs) or _is_one_group(text)

    def _print_Abs(self, call: Abs) -> str:
        return self._arithmetic.bracket(self._print(self.style.order.unsigned(call.args[0])), "|", "|")

    def _print_conjugate(self, call: conjugate) -> str:
        return f"{self._arithmetic.base(call.args[0])}^{{*}}"

    def _print_Mod(self, call: Mod) -> str:
        value, period = (self._arithmetic.factor(each, closed=True) for each in call.args)
        return rf"{value} \bmod {period}"

    def _print_BesselZero(self, call: BesselZero) -> str:
        return f"p_{{{self._indices(call)}}}"

    def _print_BesselPrimeZero(self, call: BesselPrimeZero) -> str:
        return f"p'_{{{self._indices(call)}}}"

    def _indices(self, call: BesselZero | BesselPrimeZero) -> str:
        texts = [self.slashed(index) for index in call.args]
        return ("" if all(len(text) == 1 for text in texts) else ",").join(texts)

    def _print_Integral(self, integral: Integral) -> str:
        ends = [[self.slashed(end) for end in limit[1:]] for limit in reversed(integral.limits)]
        signs = "".join(rf"\int_{{{each[0]}}}^{{{each[1]}}} " if len(each) == 2 else r"\int " for each in ends)
        steps = "".join(rf"\,\mathrm{{d}}{self._print(limit[0])}" for limit in integral.limits)
        return signs + self._operand(integral.function) + steps

    def _print_Sum(self, total: Sum | Product, sign: str = r"\sum") -> str:
        limits = ([self.slashed(each) for each in limit] for limit in reversed(total.limits))
        signs = "".join(f"{sign}_{{{index}={first}}}^{{{last}}} " for index, first, last in limits)
        return signs + self._operand(total.function)

    def _print_Product(self, product: Product) -> str:
        return self._print_Sum(product, r"\prod")

    def _print_Subs(self, taken: Subs) -> str:
        return self._where(self._operand(taken.expr), dict(zip(taken.variables, taken.point, strict=True)))

    def _print_Piecewise(self, cases: Piecewise) -> str:
        case, last = Reason("page.case"), Reason("page.last_case")
        words = (
            rf"\text{{{last}}}" if when == S.true else rf"\text{{{case} }} {self._print(when)}"
            for _, when in cases.args
        )
        rows = [[self._print(value), word] for (value, _), word in zip(cases.args, words, strict=True)]
        return matrix_latex(rows, "cases")

    def _print_factorial(self, call: factorial) -> str:
        text = self._arithmetic.base(call.args[0])
        return f"{self._arithmetic.bracket(text) if '^' in text and not text.endswith(')') else text}!"

    def _print_Derivative(self, derivative: Derivative) -> str:
        total, function = sum(count for _, count in derivative.variable_count), derivative.expr
        has_others = any(each.shown > 1 and len(self.style.places(each)) != 1 for each in function.atoms(Named))
        has_others |= len(function.free_symbols & self.style.coordinates) > 1
        d = r"\partial " if len(derivative.variable_count) > 1 or has_others else r"\mathrm{d}"
        top = d.strip() + (f"^{{{total}}}" if total != 1 else "")
        bottom = r"\,".join(d + self._print(x) + f"^{{{n}}}" * (n != 1) for x, n in derivative.variable_count)
        if isinstance(function, Symbol | Named) and not self._arithmetic.is_compound(function):
            return rf"\frac{{{top} {self._print(function)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}" + self._arithmetic.bracket(self._print(function))

    def _print_Limit(self, limit: Limit) -> str:
        function, variable, point, side = limit.args
        target = self.slashed(point)
        if str(side) in ("+", "-") and point.is_finite:
            target = f"{{{target}}}^{{{side}}}" if "^" in target else f"{target}^{{{side}}}"
        return rf"\lim_{{{self._print(variable)} \to {target}}} {self._operand(function)}"

    def _operand(self, formula: Expr) -> str:
        text = self._print(formula)
        return self._arithmetic.bracket(text) if self._arithmetic.is_sum(formula) or text.startswith("-") else text


def matrix_latex(rows: list[list[str]], kind: str = "bmatrix") -> str:
    lines = [re.sub(r"\\frac(?=\{)", r"\\dfrac", " & ".join(map(solid, row))) for row in rows]
    between = r" \\[2ex] " if any(r"\dfrac" in line for line in lines) else r" \\ "
    return rf"\begin{{{kind}}} {between.join(lines)} \end{{{kind}}}"


def _is_one_group(text: str) -> bool:
    """Whether all of `text` is one fraction or one root."""
    groups = 2 if text.startswith(r"\frac{") else 1 if text.startswith(r"\sqrt{") else 0
    depth = 0
    for at, character in enumerate(text if groups else ""):
        depth += (character == "{") - (character == "}")
        groups -= character == "}" and depth == 0
        if not groups:
            return at == len(text) - 1
    return False
