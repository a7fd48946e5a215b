"""The grammar of derivatives, integrals, sums, products and limits."""

from abc import abstractmethod

from derive.notation.grammar.arithmetic import Arithmetic
from derive.notation.grammar.names import MARKS
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.tree import ONE, Node, opaque, product
from derive.notation.vocabulary import COMPARISONS, GREEK_NAMES

_FOLDS = {"∫": 1, "∮": 1, "∬": 2, "∭": 3}


class Calculus(Arithmetic):
    @abstractmethod
    def variable(self) -> Node:
        """A name, without any power or bracket after it."""

    def at_differential(self, ahead: int = 0) -> bool:
        token, following = self.peek(ahead), self.peek(ahead + 1)
        if token.text in ("d", "∂"):
            return following.kind == "word" or following.text in (*MARKS, "^")
        is_short = token.tex or len(token.text) in (2, 4, 6) or token.text[1:] in GREEK_NAMES
        return token.kind == "word" and token.text[0] == "d" and is_short and token.text not in ("deg", "det", "diff")

    def differential(self) -> tuple[Node, Node]:
        """The variable and the order of `dx` or `dx^2`."""
        self.split()
        self.next()
        if self.peek().text not in GREEK_NAMES:
            self.split()
        return self.variable(), self.exponent() if self.take("^") else ONE

    def take_differential(self) -> bool:
        """Pass over the `dx` of the innermost open integral."""
        if not self.integrands or not self.at_differential() or self.peek(1).text == "^" == self.peek().text[1:] + "^":
            return False
        self.integrands[-1][1].append(self.differential()[0])
        return True

    def at_leibniz_fraction(self) -> bool:
        if not self.sees("\\frac", "{") or self.peek(2).text[:1] not in ("d", "∂") or self.peek(3).text == "_":
            return False
        below = 1 + len(self.group(1))
        return self.peek(below).text == "{" and self.at_differential(below + 1)

    def at_leibniz_slash(self) -> bool:
        """`d/dx`, `dy/dx` or `d^2y/dx^2`."""
        if self.peek().text[:1] not in ("d", "∂") or self.peek(1).text == "_" or "d" in self.context.values:
            return False
        for ahead in range(1, 8):
            token = self.peek(ahead)
            if token.text == "/":
                return self.at_differential(ahead + 1) and (ahead > 1 or len(self.peek().text) <= 2)
            if token.text in ("+", "-", "*", "", ")") or token.gap > 1:
                break
        return False

    def derivative(self) -> Node:
        is_fraction = self.take("\\frac", "{")
        self.split()
        self.next()
        if self.take("^"):
            self.exponent()
        outer, self.integrands = self.integrands, []
        body = None if self.peek().text in ("}", "/") else product(self.run())
        for text in "}{" if is_fraction else "/":
            self.expect(text)
        steps = [self.differential()]
        while is_fraction and self.at_differential():
            steps.append(self.differential())
        if is_fraction:
            self.expect("}")
        self.integrands = outer
        body = body or self.operand()
        for variable, order in steps:
            body = Node("derivative", (body, variable, order))
        return body

    def operand(self) -> Node:
        """What d/dx acts on."""
        self.take("*")
        if not self.starts_factor() and not self.sees("-"):
            return opaque("an operator that acts on nothing")
        start, first = self.at, self.peek().text
        if first in ("(", "[", "\\{"):
            bracket = self.factor()
            goes_on = self.starts_factor() or self.peek().text in ("*", "/")
            if not goes_on or not self.reading.choose("d/dx takes the whole product", "d/dx takes its bracket only"):
                return bracket
            self.at = start
        return self.signed()

    def bounds(self) -> tuple[Node | None, Node | None, Node | None]:
        variable: Node | None = None
        ends: dict[str, Node] = {}
        outer, self.integrands = self.integrands, []
        while self.peek().text in ("_", "^") and self.peek().text not in ends:
            script = self.next().text
            texts = [token.text for token in self.group()]
            if {",", *COMPARISONS} & set(texts):
                ends[script] = opaque(f"the range {self.spell_group()}")
            elif "=" in texts or "→" in texts:
                closing = {"{": "}", "(": ")"}.get(self.next().text, "]")
                variable = self.sum()
                if not self.take("→"):
                    self.expect("=")
                ends[script] = self.sum()
                self.expect(closing)
            else:
                ends[script] = self.bound()
        self.integrands = outer
        return variable, ends.get("_"), ends.get("^")

    def bound(self) -> Node:
        """One token or group, which takes no script of its own."""
        sign = "-" if self.take("-") else ""
        if self.peek().kind == "word":
            if self.peek().tex:
                self.split()
            self.tokens.insert(self.at + 1, Token("sign", "}", self.peek().start, self.peek().end, TIGHT))
            self.tokens.insert(self.at, Token("sign", "{", self.peek().start, self.peek().end, TIGHT))
        with self.deeper():
            value = self.primary()
        return Node("-", (value,)) if sign else value

    def integral(self) -> Node:
        sign = self.next()
        _, low, high = self.bounds()
        variables: list[Node] = []
        self.integrands.append((self.depth, variables))
        body = self.sum()
        while len(variables) < _FOLDS[sign.text] and self.take_differential():
            pass
        self.integrands.pop()
        # Physicists put the differential first.
        if body is ONE and self.starts_factor() and not (self.integrands and self.at_differential()):
            body = self.term()
        if sign.text != "∫" or len(variables) != 1 or (low is None) != (high is None):
            return opaque("an integral over a region or a path", body, *variables, *filter(None, (low, high)))
        return Node("integral", (body, variables[0], *filter(None, (low, high))))

    def series(self) -> Node:
        kind = "sum" if self.next().text == "∑" else "product"
        variable, low, high = self.bounds()
        body = self.signed()
        if variable is None or variable.kind not in ("name", "constant") or low is None or high is None:
            return opaque(f"a {kind} without bounds", body)
        return Node(kind, (body, variable, low, high))

    def limit(self) -> Node:
        start = self.next()
        if self.sees("("):
            self.tokens.insert(self.at, start._replace(kind="sign", text="_"))
        variable, point, _ = self.bounds()
        body = self.signed()
        if self.peek().text in ("+", "-") and not self.reading.choose("lim takes one term", "lim takes the whole sum"):
            body = Node("+", (body, self.sum()))
        if variable is None or point is None:
            raise Unreadable("this limit does not say what tends where", start.start)
        side = point.text if point.kind == "side" else ""
        if point.kind == "name" and point.text[-2:] in ("^+", "^-"):
            side, point = point.text[-1], Node("name", text=point.text[:-2])
        return Node("limit", (body, variable, point.args[0] if point.kind == "side" else point), side)
