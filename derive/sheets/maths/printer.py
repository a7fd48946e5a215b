"""Formulas as a textbook sets them: names, functions, matrices and the signs of calculus."""

import re
from collections.abc import Mapping
from typing import Any

from sympy import Abs, E, Expr, S, Symbol, log

from derive.model.formulas.literals import Measured
from derive.numeric.named import Named
from derive.sheets.maths.amounts import amount_latex, decimal_of, with_unit
from derive.sheets.maths.arithmetic import Arithmetic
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


class Printer(Arithmetic):
    def _atom(self, formula: Any) -> str:
        if isinstance(formula, Symbol | Named):
            return self._name(formula)
        if formula is E:
            return r"\mathrm{e}"
        if formula.is_Matrix and hasattr(formula, "tolist"):
            return matrix_latex([[self._print(entry) for entry in row] for row in formula.tolist()])
        if letter := _INDEXED.get(type(formula).__name__):
            order, argument = formula.args
            return f"{letter}_{{{self.slashed(order)}}}{self._bracket(self._print(argument))}"
        if (letter := _LETTERS.get(type(formula).__name__)) and len(formula.args) == 1:
            return letter + self._bracket(self._print(formula.args[0]))
        return self._print_Abs(formula) if isinstance(formula, Abs) else super()._atom(formula)

    def _name(self, quantity: Any) -> str:
        if isinstance(quantity, Measured):
            real, imaginary = (decimal_of(part) for part in quantity.body.as_real_imag())
            if real is None or imaginary is None:
                return with_unit(self._factor(quantity.body), quantity.unit)
            return amount_latex(real, imaginary, quantity.unit)
        if quantity.is_Symbol:
            return self.style.symbol(quantity.name)
        places = self.style.places(quantity)
        arguments = ", ".join(self.slashed(quantity.args[place]) for place in places)
        text = self.style.symbol_of(quantity) + (self._bracket(arguments) if arguments else "")
        return self._where(text, self.style.unlisted(quantity))

    def _where(self, text: str, values: Mapping[Expr, Expr]) -> str:
        """A formula with a bar that says where it is taken."""
        place = r",\,".join(f"{self.slashed(symbol)}={self.slashed(value)}" for symbol, value in values.items())
        return rf"\left.{solid(text)}\right|_{{{place}}}" if values else text

    def _call(self, formula: Any, closed: bool) -> str | None:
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
        return head + power + self._bracket(inside)

    def _stands_bare(self, argument: Expr, text: str) -> bool:
        """Whether an argument needs no brackets, as in cos θ, ln|Γ| and the arctan of one fraction."""
        if isinstance(argument, Symbol | Named) or argument.is_Integer:
            is_number = argument in self.numbers or argument.is_Integer or isinstance(argument, Measured)
            return text.isdigit() if is_number else not self._is_compound(argument) and not {"(", "="} & set(text)
        return isinstance(argument, Abs) or _is_one_group(text)

    def _print_Abs(self, call: Any) -> str:
        return self._bracket(self._print(self.style.order.unsigned(call.args[0])), "|", "|")

    def _print_conjugate(self, call: Any) -> str:
        return f"{self._base(call.args[0])}^{{*}}"

    def _print_Mod(self, call: Any) -> str:
        value, period = (self._factor(each, closed=True) for each in call.args)
        return rf"{value} \bmod {period}"

    def _print_BesselZero(self, call: Any) -> str:
        return f"p_{{{self._indices(call)}}}"

    def _print_BesselPrimeZero(self, call: Any) -> str:
        return f"p'_{{{self._indices(call)}}}"

    def _indices(self, call: Any) -> str:
        texts = [self.slashed(index) for index in call.args]
        return ("" if all(len(text) == 1 for text in texts) else ",").join(texts)

    def _print_Integral(self, integral: Any) -> str:
        ends = [[self.slashed(end) for end in limit[1:]] for limit in reversed(integral.limits)]
        signs = "".join(rf"\int_{{{each[0]}}}^{{{each[1]}}} " if len(each) == 2 else r"\int " for each in ends)
        steps = "".join(rf"\,\mathrm{{d}}{self._print(limit[0])}" for limit in integral.limits)
        return signs + self._operand(integral.function) + steps

    def _print_Sum(self, total: Any, sign: str = r"\sum") -> str:
        limits = ([self.slashed(each) for each in limit] for limit in reversed(total.limits))
        signs = "".join(f"{sign}_{{{index}={first}}}^{{{last}}} " for index, first, last in limits)
        return signs + self._operand(total.function)

    def _print_Product(self, product: Any) -> str:
        return self._print_Sum(product, r"\prod")

    def _print_Subs(self, taken: Any) -> str:
        return self._where(self._operand(taken.expr), dict(zip(taken.variables, taken.point, strict=True)))

    def _print_Piecewise(self, cases: Any) -> str:
        words = (
            r"\text{otherwise}" if when == S.true else rf"\text{{for }} {self._print(when)}" for _, when in cases.args
        )
        rows = [[self._print(value), word] for (value, _), word in zip(cases.args, words, strict=True)]
        return matrix_latex(rows, "cases")

    def _print_factorial(self, call: Any) -> str:
        text = self._base(call.args[0])
        return f"{self._bracket(text) if '^' in text and not text.endswith(')') else text}!"

    def _print_Derivative(self, derivative: Any) -> str:
        total, function = sum(count for _, count in derivative.variable_count), derivative.expr
        has_others = any(each.shown > 1 and len(self.style.places(each)) != 1 for each in function.atoms(Named))
        has_others |= len(function.free_symbols & self.style.coordinates) > 1
        d = r"\partial " if len(derivative.variable_count) > 1 or has_others else r"\mathrm{d}"
        top = d.strip() + (f"^{{{total}}}" if total != 1 else "")
        bottom = r"\,".join(d + self._print(x) + f"^{{{n}}}" * (n != 1) for x, n in derivative.variable_count)
        if isinstance(function, Symbol | Named) and not self._is_compound(function):
            return rf"\frac{{{top} {self._print(function)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}" + self._bracket(self._print(function))

    def _print_Limit(self, limit: Any) -> str:
        function, variable, point, side = limit.args
        target = self.slashed(point)
        if str(side) in ("+", "-") and point.is_finite:
            target = f"{{{target}}}^{{{side}}}" if "^" in target else f"{target}^{{{side}}}"
        return rf"\lim_{{{self._print(variable)} \to {target}}} {self._operand(function)}"

    def _operand(self, formula: Expr) -> str:
        text = self._print(formula)
        return self._bracket(text) if self._is_sum(formula) or text.startswith("-") else text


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
