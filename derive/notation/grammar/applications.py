"""The grammar of functions and their arguments, bracketed or not."""

import re
from itertools import pairwise

from derive.notation.grammar.arithmetic import BIG_OPERATORS
from derive.notation.grammar.names import function_here
from derive.notation.grammar.operators import Calculus
from derive.notation.limits import Unreadable
from derive.notation.tokens.numerals import as_list
from derive.notation.tokens.scanner import SPACE, TIGHT
from derive.notation.tree import ONE, Measure, Node, Number, call, opaque, product
from derive.notation.vocabulary import BRACKETS, INVERSES, words

_SEVERAL_ARGUMENTS = words(
    "max min gcd lcm binomial atan2 pow diff integrate sum product limit besselj bessely besseli besselk"
)
_ARITIES = {
    "binomial": (2,),
    "atan2": (2,),
    "pow": (2,),
    "root": (2,),
    "log": (1, 2),
    "lg": (1, 2),
    **{f"bessel{kind}": (2,) for kind in "jyik"},
}
_OPERATORS = {"diff": tuple(range(2, 10)), "integrate": (2, 4), "sum": (4,), "product": (4,), "limit": (3,)}


class Applications(Calculus):
    def function(self, name: str) -> Node:
        start = self.next()
        base: Node | None = None
        power: Node | None = None
        if self.peek().text in ("10", "2") and self.peek().gap == TIGHT and not start.tex and self.peek(1).text == "(":
            if name == "log":
                base = self.number()
            elif name == "atan" and self.take("2"):
                name = "atan2"
        while self.peek().text in ("_", "^"):
            if self.next().text == "^":
                power = self.script()
            elif name == "log":
                base = self.script()
            elif name in ("max", "min"):
                return opaque(f"the {name} over {self.spell_group()}", self.term())
            else:
                raise Unreadable(f"{start.text} takes no subscript", start.start)
        if power is not None and power.bare == Node("-", (ONE,)) and name in INVERSES:
            name, power = INVERSES[name], None
        elif power is not None and power.bare == Node("-", (ONE,)):
            raise Unreadable(f"{start.text}^-1 may be an inverse or a reciprocal", start.start)
        if name == "sqrt" and self.sees("[") and self.peek(len(self.group())).text in ("{", "("):
            name, base = "root", self.bracketed()[0]
        arguments = self.arguments_of(name) if self.at_argument_bracket(name) else [self.loose_argument()]
        value = self.applied(name, [*arguments, base] if base else arguments, start.start)
        return Node("^", (value, power)) if power else value

    def script(self) -> Node:
        if self.peek().kind == "number" and self.peek().tex and self.peek().text.isdigit() and self.peek().text != "10":
            self.split()  # \sin^22x
        return self.bound()

    def applied(self, name: str, arguments: list[Node], at: int) -> Node:
        counts = _ARITIES.get(name) or _OPERATORS.get(name) or (range(1, 100) if name in _SEVERAL_ARGUMENTS else (1,))
        if len(arguments) not in counts:
            raise Unreadable(f"{name} cannot take {len(arguments)} argument{'s' * (len(arguments) > 1)}", at)
        if name in ("max", "min") and len(arguments) == 1:
            return opaque(f"a {name}imum", *arguments)
        if name not in _OPERATORS:
            return call(name, *arguments)
        if arguments[1].kind not in ("name", "constant"):
            raise Unreadable(f"the second argument of {name} must be a variable", at)
        if name == "diff":
            return _derivative(arguments)
        return Node("integral" if name == "integrate" else name, tuple(arguments))

    def at_argument_bracket(self, name: str) -> bool:
        if self.peek().text not in ("(", "[", "\\{", "{"):
            return False
        group = self.group()
        following = self.peek(len(group))
        # Brackets around one symbol only mark the call, so ln(x)^2 has one reading.
        may_group = len(group) > 3 and not self.context.identities
        is_raised_log = following.text == "^" and name in ("ln", "log", "lg") and may_group
        is_sum = any(token.text in ("+", "-") for token in group[2:])
        if self.sees("{") or not following.tex or not (is_sum or is_raised_log):
            return True
        if following.text == "^":
            return self.reading.choose("a power after the bracket raises the function", "a power raises the argument")
        if (following.kind == "word" and not following.upright) or following.text == "\\frac":
            return self.reading.choose("the argument ends with its bracket", "the argument runs past its bracket")
        return True

    def arguments_of(self, name: str) -> list[Node]:
        group = self.group()
        has_comma = any(token.kind == "number" and "," in token.text for token in group)
        is_listed = any(token.text == ";" or (token.text == "," and after.gap) for token, after in pairwise(group))
        parts = name in _SEVERAL_ARGUMENTS or not name
        if name in ("log", "lg") and has_comma:
            is_base = not group[0].tex and not re.match("0,", group[-2].text) and "," in group[-2].text
            parts = self.reading.choose("the comma in log parts off the base", "log has a decimal comma", first=is_base)
        if has_comma and parts and not is_listed:
            pieces = [piece for token in group for piece in (as_list(token) if token.kind == "number" else [token])]
            self.tokens[self.at : self.at + len(group)] = pieces
        return self.bracketed()

    def bracketed(self) -> list[Node]:
        """What a bracket holds, parted at its commas."""
        closing = BRACKETS[self.next().text]
        outer, self.bars = self.bars, 0
        with self.deeper():
            items = [self.sum()]
            while self.take(",") or self.take(";"):
                items.append(self.sum())
        if closing == "}" and self.peek().text in ("\\over", "\\choose") and len(items) == 1:
            is_fraction = self.next().text == "\\over"
            items = [Node("/", (items[0], self.sum())) if is_fraction else call("binomial", items[0], self.sum())]
        if len(items) != 2 or closing not in ")]" or not (self.take(")") or self.take("]")):
            self.expect(closing)
        self.bars = outer
        return items

    def loose_argument(self) -> Node:
        """An argument without brackets runs to the next operator or function: `\\tan\\beta l`."""
        factors = [self.signed_factor()]
        while not self.integrand_ends():
            if spelt := self.angle_unit():
                return self.subdivided(Measure("measure", (product(factors),), spelt.text, unit=spelt.unit))
            if self.peek().text in ("*", "/") and self.continues_argument(1):
                has_pi = any(node.text == "π" for node in product(factors).walk())
                is_usual = has_pi and (self.sees("/") or factors[-1].text == "π")
                if not self.reading.choose(
                    "the argument runs past · or /", "the argument ends at · or /", first=is_usual
                ):
                    break
                is_quotient = self.next().text == "/"
                factors = [Node("/", (product(factors), self.factor()))] if is_quotient else [*factors, self.factor()]
            elif self.continues_argument(0) and self.extends(factors[-1]):
                factors.append(self.factor())
            else:
                break
        return product(factors)

    def continues_argument(self, ahead: int) -> bool:
        self.at += ahead
        token = self.peek()
        goes_on = self.starts_factor() and not (
            token.text in BIG_OPERATORS
            or (token.upright and token.text not in ("j", "i"))
            or token.text == "…"
            or self.sees("e", "^")
            or function_here(self)
            or self.at_leibniz_fraction()
            or (self.integrands and self.at_differential())
        )
        self.at -= ahead
        return goes_on

    def extends(self, last: Node) -> bool:
        token = self.peek()
        if isinstance(last, Number) and token.gap < SPACE and token.kind == "word":
            return True
        is_usual = token.kind == "word" and token.gap < SPACE
        if not is_usual:
            is_coefficient = isinstance(last, Number) or last.text in ("π", "ω", "β", "γ", "k", "α")
            is_usual = is_coefficient and (token.gap < SPACE or not isinstance(last, Number))
        return self.reading.choose(
            "the argument is the whole product", "the argument is the first factor", first=is_usual
        )


def _derivative(arguments: list[Node]) -> Node:
    """`diff(f, x, 2, y)`: each variable may have its order after it."""
    body, *rest = arguments
    while rest:
        variable = rest.pop(0)
        body = Node("derivative", (body, variable, rest.pop(0) if rest and isinstance(rest[0], Number) else ONE))
    return body
