"""The grammar of operators: sums, products written and implied, quotients, powers and units."""

import re
from abc import ABC, abstractmethod
from dataclasses import replace
from fractions import Fraction

from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.measures import Spelt, bare_prefix, read_unit
from derive.notation.grammar.names import MARKS, function_here
from derive.notation.grammar.radix import read_radix
from derive.notation.limits import LARGEST_MAGNITUDE, Unreadable
from derive.notation.tokens.numerals import read_number
from derive.notation.tokens.scanner import SPACE, TIGHT
from derive.notation.tree import ANY, Measure, Node, Number, call, opaque, product
from derive.notation.vocabulary import CLAIMS, words
from derive.quantities.units import parse_unit

BIG_OPERATORS = words("∫ ∬ ∭ ∮ ∑ ∏")
_OPENERS = words(r"( [ { \{ ⟨ ⌊ ⌈ ‖ \frac \binom \begin √ ∞ … ∂ ∇") | BIG_OPERATORS | frozenset(MARKS)
_SIGNS = ("+", "-", "±", "∓")
_DEGREE = Spelt(parse_unit("°"), "°")


class Arithmetic(Cursor, ABC):
    """`bars` counts the open `|`. `integrands` holds, for each open integral, its depth and its variables so far."""

    bars = 0
    integrands: list[tuple[int, list[Node]]]

    @abstractmethod
    def primary(self) -> Node:
        """A number, a name, a bracket, a function with its argument, and the like."""

    @abstractmethod
    def bounds(self) -> tuple[Node | None, Node | None, Node | None]:
        """The variable, the lower and the upper bound in the scripts of ∫, ∑ or a bar."""

    def sum(self) -> Node:
        terms = [self.signed()]
        while True:
            if self.at_bar():
                ways = ("a bar takes the whole sum", "a bar takes one term")
                whole = len(terms) > 1 and self.reading.choose(*ways, first=self.peek().opens is False)
                terms = [self.bar(Node("+", tuple(terms)))] if whole else [*terms[:-1], self.bar(terms[-1])]
                terms[-1] = self.term(terms[-1])
            elif self.take("mod"):
                whole = len(terms) > 1 and self.reading.choose("mod takes the whole sum", "mod takes one term")
                kept, last = ([], Node("+", tuple(terms))) if whole else (terms[:-1], terms[-1])
                terms = [*kept, call("mod", last, self.term())]
            elif self.peek().text in _SIGNS and not self.integrand_ends():
                sign = self.next().text
                terms.append(self.signed() if sign == "+" else Node(sign, (self.signed(),)))
            else:
                return terms[0] if len(terms) == 1 else Node("+", tuple(terms))

    def signed(self) -> Node:
        sign = self.next().text if self.peek().text in _SIGNS else "+"
        if sign == "-" and self.take("-"):
            sign = "+"
        branches = [self.term()]
        while (
            self.take("∥")
            or self.take_double_bar()
            or (self.bars == 0 and self.peek(1).gap == TIGHT and self.take("|", "|"))
        ):
            branches.append(self.term())
        if len(branches) > 1:
            return Node("∥", (_with_sign(sign, branches[0]), *branches[1:]))
        return _with_sign(sign, branches[0])

    def take_double_bar(self) -> bool:
        """After an operand, and outside any norm, ‖ joins branches in parallel."""
        return self.bars == 0 and self.peek().opens is None and self.take("‖")

    def term(self, first: Node | None = None) -> Node:
        factors = self.run(first)
        while not self.integrand_ends() or self.sees("/"):
            if self.sees("×") and factors[-1].kind in ("matrix", "name"):  # It may be a cross product.
                self.next()
                following, *rest = self.signed_run()
                factors[-1:] = [Node("*", (factors[-1], following), "×"), *rest]
            elif self.at_times() or (self.sees(".") and self.peek(1).kind != "end"):
                self.next()
                factors += self.signed_run()
            elif self.peek().text in ("/", "÷", ":"):
                factors = self.quotient(product(factors))
            else:
                break
        return product(factors)

    def quotient(self, above: Node) -> list[Node]:
        sign = self.next().text
        start = self.at
        below = self.signed_run()
        divisor, first = product(below), self.tokens[start]
        if sign == ":" and self.sees(":"):
            self.next()
            return [opaque("a ratio of several terms", above, divisor, self.term())]
        colon = ":" * (sign == ":" and first.gap == TIGHT)
        has_unit = any(isinstance(node, Measure) for node in above.walk())
        is_power_of_ten = isinstance(divisor, Number) and "*" in divisor.text
        if len(below) > 1 or is_power_of_ten or (isinstance(divisor, Measure) and not has_unit):
            is_fraction = isinstance(above, Number) and first.kind == "number" and not is_power_of_ten
            is_apart = self.tokens[start + 1].gap >= SPACE or self.tokens[start + 1].text in ("(", "\\frac")
            is_tight = not (is_fraction and (is_apart or isinstance(divisor, Measure)))
            if not self.reading.choose("a/bc is a/(bc)", "a/bc is (a/b)c", first=is_tight):
                self.at = start
                return self.run(Node("/", (above, self.signed_factor()), colon))
        return [Node("/", (above, divisor), colon)]

    def at_times(self) -> bool:
        if self.peek().text in ("*", "×"):
            return True
        before = self.tokens[self.at - 1]
        is_between = self.peek(1).kind == "number" and (before.kind == "number" or before.text == ")" or before.upright)
        is_spaced = self.peek().gap >= SPACE <= self.peek(1).gap and not self.peek().tex
        is_sign = is_between or (is_spaced and self.peek(1).text[:1].isdigit())
        return self.peek().text in ("x", "X", "х") and is_sign and not self.context.identities

    def signed_run(self) -> list[Node]:
        if self.peek().text not in _SIGNS:
            return self.run()
        sign = self.next().text
        first, *rest = self.run()
        return [_with_sign(sign, first), *rest]

    def signed_factor(self) -> Node:
        sign = self.next().text if self.peek().text in _SIGNS else "+"
        return _with_sign(sign, self.factor())

    def run(self, first: Node | None = None) -> list[Node]:
        """Factors side by side. A unit or an angle takes all those before it."""
        factors = [first or self.scientific(self.factor())]
        while not self.integrand_ends():
            last = factors[-1]
            is_bracketed = self.sees("[")
            if spelt := self.unit_after(last):
                if is_bracketed and last.kind == "name":  # α[dB/m] is the number of those units in α.
                    factors[-1] = Node("indexed", (last,), spelt.text)
                else:
                    factors = [self.subdivided(_measure(product(factors), spelt))]
            elif self.take("∠") or self.take("/", "_"):
                factors = [Node("∠", (product(factors), self.angle()))]
            elif self.take("\\underline", "{", "/"):
                factors = [Node("∠", (product(factors), self.angle()))]
                self.expect("}")
            elif isinstance(last, Number) and (power := bare_prefix(self)):
                factors[-1] = replace(last, text=f"{last.text}*10^{power}").scaled(Fraction(10) ** power)
            elif self.peek().kind == "text" and isinstance(last, Number):
                factors = [Measure("measure", (product(factors),), self.next().text)]
            elif not self.starts_factor():
                break
            elif isinstance(last, Number) and self.peek().upright and self.at_label():
                factors = [Measure("measure", (product(factors),), self.next().text)]
            else:
                factors[-1:] = self.beside(last)
        return factors

    def at_label(self) -> bool:
        """An upright word that is no unit, function or known name, as in `12 \\text{apples}`."""
        word = self.peek().text
        is_known = word in self.context.values or word in self.context.bare or function_here(self)
        return self.peek().kind == "word" and len(word) > 2 and not is_known and self.peek(1).kind == "end"

    def beside(self, last: Node) -> list[Node]:
        token = self.peek()
        is_next_measure = isinstance(last, Measure) and self.peek(1).upright  # 2 A 3 V
        if (
            token.kind == "number"
            and isinstance(last, Number | Measure)
            and not (is_next_measure or self.sees("10", "^"))
        ):
            if not (_is_whole(last) and self.peek(1).text == "/" and self.peek(2).text.isdigit()):
                raise Unreadable("two numbers stand side by side", token.start)
            above, _, below = self.factor(), self.next(), self.factor()
            return [Node("()", (Node("+", (last, Node("/", (above, below)))),))]
        factor = self.scientific(self.factor())
        is_fraction = token.text == "\\frac" and factor.kind == "/" and all(map(_is_whole, (last, *factor.args)))
        is_proper = is_fraction and _value(factor.args[0]) < _value(factor.args[1])
        is_typed = not token.tex  # 2½ is never a product.
        if is_proper and (
            is_typed or self.reading.choose("a whole number and a fraction add", "a number multiplies a fraction")
        ):
            return [Node("()", (Node("+", (last, factor)),))]
        return [last, factor]

    def unit_after(self, last: Node) -> Spelt | None:
        token = self.peek()
        if token.kind == "end" or token.text in ("+", "-", ")", "}"):
            return None
        if isinstance(last, Measure) and last.text not in ("°", "%"):
            return None
        if token.kind == "word" and not token.upright and last.kind == "name" and token.text.isascii():
            return None
        is_number = all(node.kind not in ("name", "apply") or node.text in ("i", "j", "e") for node in last.walk())
        return read_unit(self, after_number=is_number, decimal=isinstance(last, Number) and last.decimals > 0)

    def subdivided(self, measure: Measure) -> Node:
        """`30°15'` and `1 h 30 min` are sums."""
        parts: list[Node] = [measure]
        while self.peek().kind == "number" and isinstance(measure.args[0], Number) and measure.unit:
            start, number = self.at, self.number()
            if measure.text == "°" and self.peek().text in ("'", '"', "″"):
                is_seconds = self.next().text != "'" or self.take("'")
                unit = _DEGREE.unit.times("1/3600" if is_seconds else "1/60")
                parts.append(_measure(number, Spelt(unit, "″" if is_seconds else "′")))
                continue
            spelt = read_unit(self, after_number=True, decimal=True)
            if not spelt or spelt.unit.dimension != measure.unit.dimension or spelt.unit.scale == measure.unit.scale:
                self.at = start
                break
            parts.append(_measure(number, spelt))
        return measure if len(parts) == 1 else Node("()", (Node("+", tuple(parts)),))

    def angle(self) -> Node:
        start = self.at
        angle = self.signed_factor()
        while self.sees("π") or (self.sees("/") and any(token.text == "π" for token in self.tokens[start : self.at])):
            angle = Node("/", (angle, self.factor())) if self.take("/") else Node("*", (angle, self.factor()))
        if spelt := self.angle_unit():
            return _measure(angle, spelt)
        is_plain = all(node.kind in ("number", "-", "+", "()") for node in angle.walk())
        in_degrees = is_plain and self.reading.choose("the angle is in degrees", "the angle is in radians")
        return _measure(angle, _DEGREE) if in_degrees else angle

    def angle_unit(self) -> Spelt | None:
        if self.take("°") or self.take("^", "∘") or self.take("^", "{", "∘", "}") or self.take("^", "{", "°", "}"):
            return _DEGREE
        if self.peek().text in ("deg", "degrees", "rad", "рад") and not self.context.identities:
            return Spelt(parse_unit(self.peek().text), self.next().text)
        return None

    def starts_factor(self) -> bool:
        token = self.peek()
        if token.text in ("|", "‖") and token.opens is not None:
            return token.opens
        if token.text == "|":
            return self.bars == 0 and not self.at_bar() and not (self.sees("|", "|") and self.peek(1).gap == TIGHT)
        if token.text == "‖":
            return self.bars == 0 and self.tokens[self.at - 1].text == "‖"
        if token.text in ("mod", "\\over", "\\choose"):
            return False
        return (token.kind in ("word", "number", "command", "text") or token.text in _OPENERS) and not self.at_times()

    def integrand_ends(self) -> bool:
        return bool(self.integrands) and self.integrands[-1][0] == self.depth and bool(self.integrands[-1][1])

    def at_bar(self) -> bool:
        return self.bars == 0 and self.sees("|") and self.peek(1).text in ("_", "^")

    def bar(self, body: Node) -> Node:
        self.next()
        return self.evaluated(body)

    def evaluated(self, body: Node) -> Node:
        """`F|_a^b` and `f|_{x=0}`. A bar that states other conditions only labels its formula."""
        condition = [token.text for token in self.group(1)] if self.sees("_") else []
        if sum(text in CLAIMS for text in condition) > 1 or {"→", "?", ",", "<", ">", "≠"} & set(condition):
            self.next()
            return opaque(f"a value where {self.spell_group()}", body)
        variable, low, high = self.bounds()
        if variable is None and low is not None and high is not None:
            inside = {node.text for node in body.walk() if node.kind == "name"}
            variable = next((Node("name", text=name) for name in self.context.variables if name in inside), ANY)
        if variable is None or low is None or (variable.kind != "name" and variable is not ANY):
            return opaque("a value under a condition", body, *filter(None, (variable, low)))
        return Node("at", (body, variable, *filter(None, (low, high))))

    def number(self) -> Number:
        token = self.peek()
        may_multiply = re.fullmatch(r"[\d.,]+\.10", token.text) and self.peek(1).text == "^"
        if may_multiply and self.reading.choose("the point in a.10^n multiplies", "the point in a.10^n is decimal"):
            pieces = (("number", token.text[:-3]), ("sign", "*"), ("number", "10"))
            self.tokens[self.at : self.at + 1] = [token._replace(kind=kind, text=text) for kind, text in pieces]
        if in_other_base := read_radix(self):
            return in_other_base
        number = read_number(self.next(), self.reading, points=self.context.points)
        if self.sees("…") and number.decimals:
            self.next()
        is_uncertain = (
            number.decimals > 1 and self.sees("(") and self.peek(1).text.isdigit() and self.peek(2).text == ")"
        )
        if is_uncertain and not self.reading.choose("1.23(4) is a product", "1.23(4) has an uncertainty"):
            self.at += 3
        return number

    def scientific(self, factor: Node) -> Node:
        """`3·10^8` is one number, printed to one digit."""
        if not isinstance(factor, Number) or "^" in factor.text or not self.at_times() or self.peek(1).text != "10":
            return factor
        start = self.at
        self.next()
        power = self.factor()
        if isinstance(power, Number) and "^" in power.text:
            text = f"{factor.text}*{power.text}"
            return replace(factor, text=text).scaled(power.value)
        self.at = start
        return factor

    def factor(self) -> Node:
        with self.deeper():
            return self.postfix(self.primary())

    def at_power(self) -> bool:
        return self.sees("^") and not any(self.sees("^", *sign) for sign in ("∘", "°", "{∘", "{°"))

    def postfix(self, base: Node) -> Node:
        while True:
            if isinstance(base, Number):
                self.mend_degree()
            if self.at_power():
                self.next()
                base = self.raised(base)
            elif self.sees("!") and self.peek().gap < SPACE:
                if self.next() and self.sees("!"):
                    raise Unreadable("a double factorial is not read", self.peek().start)
                may_exclaim = isinstance(base, Number) and self.tokens[self.at - 1] == self.context.exclamation
                if not may_exclaim or self.reading.choose("! is a factorial", "! ends the sentence"):
                    base = call("factorial", base)
            elif self.sees("'") and base.kind in ("()", "derivative"):
                self.next()
                base = Node("derivative", (base, ANY, Number("number", text="1", value=Fraction(1))))
            elif self.sees("_") and base.kind in ("()", "call", "matrix"):
                has_top = self.peek(1 + len(self.group(1))).text == "^" and self.tokens[self.at - 1].text in ("]", ")")
                is_bracketed_name = base.bare.kind == "name"
                if has_top and not (is_bracketed_name and base.bare.text not in self.context.variables):
                    base = self.evaluated(base)
                else:
                    self.next()
                    base = Node("indexed", (base,), self.spell_group())
            else:
                return base

    def mend_degree(self) -> None:
        """A raised letter o, or a raised zero, stands for the degree sign that was not to hand."""
        at = self.at + 1 + self.sees("^", "{")
        token = self.tokens[min(at, len(self.tokens) - 1)]
        if not self.sees("^") or self.context.identities or (at > self.at + 1 and self.peek(3).text != "}"):
            return
        is_zero = token.text == "0" and self.tokens[self.at - 1].text not in ("2", "10")
        if token.text in ("o", "oC") or (
            is_zero and self.reading.choose("^0 is a degree sign", "^0 is a power", first=False)
        ):
            rest = [token._replace(text="C", gap=TIGHT)] * (token.text == "oC")
            self.tokens[self.at : 2 * at - self.at] = [token._replace(kind="sign", text="°", gap=TIGHT), *rest]

    def raised(self, base: Node) -> Node:
        mark = "".join(token.text for token in self.group() if token.text not in ("{", "}"))
        if mark in ("*", "†", "\\top", "\\intercal") or (mark == "T" and self.is_transposed(base)):
            self.spell_group()
            return call({"*": "conj", "†": "adjoint"}.get(mark, "transpose"), base)
        if mark in ("+", "-") and isinstance(base, Number) and (self.sees("{") or self.peek(1).text in ("", ")", "}")):
            return Node("side", (base,), self.spell_group())
        exponent = self.exponent()
        whole = exponent.bare.args[0] if exponent.bare.kind == "-" else exponent.bare
        if base.text == "10" and _is_whole(whole) and _value(whole) <= LARGEST_MAGNITUDE and not self.sees("^"):
            power = int(_value(whole)) * (-1 if exponent.bare.kind == "-" else 1)
            return Number("number", text=f"10^{power}", value=Fraction(10) ** power, place=Fraction(10) ** power)
        return Node("^", (base, exponent))

    def is_transposed(self, base: Node) -> bool:
        has_matrix = any(node.kind == "matrix" or (node.kind == "name" and node.text != "e") for node in base.walk())
        is_usual = "T" not in self.context.values and not self.context.identities
        return has_matrix and self.reading.choose("^T transposes", "^T is a power", first=is_usual)

    def exponent(self) -> Node:
        """In TeX one letter or one group; in plain text a signed factor, so that `2^3^2` is 2^9."""
        sign = self.next().text if self.peek().text in _SIGNS else "+"
        token = self.peek()
        with self.deeper():
            if token.kind == "word" and token.tex and not token.upright:
                self.split()
                self.tokens.insert(self.at + 1, token._replace(kind="sign", text="}"))
                self.tokens.insert(self.at, token._replace(kind="sign", text="{"))
            exponent = self.primary()
            if self.at_power() and token.text != "{":
                self.next()
                exponent = self.raised(exponent)
        is_glued = not token.tex and self.peek().gap == TIGHT and self.peek().kind == "word" and token.text != "("
        if (
            is_glued
            and re.fullmatch(r"[ij]|[\d.]+", token.text)
            and self.tokens[self.at - 3 - (sign != "+")].text == "e"
        ):
            exponent = Node("*", (exponent, self.factor()))  # e^2x in plain text
        return _with_sign(sign, exponent)


def _with_sign(sign: str, operand: Node) -> Node:
    """The minus of `-10 dBm` or `-5 °C` belongs to the number, since such units do not scale."""
    if sign == "+":
        return operand
    if isinstance(operand, Measure):
        return replace(operand, args=(Node(sign, operand.args),))
    return Node(sign, (operand,))


def _measure(value: Node, spelt: Spelt) -> Measure:
    return Measure("measure", (value,), spelt.text, unit=spelt.unit, guessed=spelt.guessed)


def _is_whole(node: Node) -> bool:
    return isinstance(node, Number) and node.text.isdigit()


def _value(node: Node) -> Fraction:
    return node.value if isinstance(node, Number) else Fraction(0)
