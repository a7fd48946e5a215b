"""One side of an equation to its tree. It reads all of the side, or raises `Unreadable`."""

import re
from fractions import Fraction

from derive.notation.choices import Reading
from derive.notation.grammar.applications import Applications
from derive.notation.grammar.cursor import Context
from derive.notation.grammar.measures import read_unit
from derive.notation.grammar.names import MARKS, function_here, joined, read_index, read_label, read_stem
from derive.notation.limits import LARGEST_MATRIX, Unreadable
from derive.notation.tokens.scanner import SPACE, TIGHT, Token
from derive.notation.tree import ONE, Measure, Node, Number, call, opaque
from derive.notation.vocabulary import CLAIMS, COMPARISONS, words

_FUNCTION_LETTERS = words("f g h F G u δ Γ")
_ENCLOSING = {"⌊": "floor", "⌈": "ceil"}
_IN_EVENTS = CLAIMS | COMPARISONS | words("→ ∩ ∪")
_INFINITIES = ("oo", "inf", "infinity")


def parse(tokens: list[Token], context: Context, reading: Reading) -> Node:
    parser = _Parser(tokens, context, reading)
    parser.integrands = []
    try:
        tree = parser.sum()
    except RecursionError:
        raise Unreadable("the formula nests too deeply", tokens[0].start) from None
    if parser.peek().kind != "end":
        raise parser.surprise()
    return tree


class _Parser(Applications):
    def primary(self) -> Node:
        token = self.peek()
        if token.kind == "number":
            return self.recurring(self.number())
        if self.at_leibniz_fraction() or self.at_leibniz_slash():
            return self.derivative()
        if self.take_differential():
            return ONE
        if name := function_here(self):
            return self.limit() if name == "lim" else self.function(name)
        if self.at_unit_operand() and (spelt := read_unit(self, after_number=False)):
            return Measure("measure", (ONE,), spelt.text, unit=spelt.unit)
        if token.kind in ("word", "text") or token.text in MARKS or self.at_symbol_macro():
            return self.named()
        return self.construct()

    def construct(self) -> Node:
        match self.peek().text:
            case "(" | "[" | "\\{" | "{":
                return self.bracket()
            case "\\frac":
                self.next()
                return Node("/", (self.argument(), self.argument()))
            case "\\binom":
                self.next()
                return call("binomial", self.argument(), self.argument())
            case "√":
                self.next()
                is_indexed = self.sees("[") and self.peek().tex
                degree = self.bracketed()[0] if is_indexed else None
                return call("root", self.bound(), degree) if degree else call("sqrt", self.radicand())
            case "|" | "‖":
                return self.modulus()
            case "⌊" | "⌈":
                return self.applied(_ENCLOSING[self.peek().text], self.bracketed(), self.peek().start)
            case "⟨":
                return opaque("a mean or an inner product", *self.bracketed())
            case "∫" | "∬" | "∭" | "∮":
                return self.integral()
            case "∑" | "∏":
                return self.series()
            case "\\begin":
                return self.matrix()
            case "∞":
                return Node("constant", text=self.next().text)
            case "∠" | "△":
                return self.figure()
            case "…" | "?":
                return opaque(f"what '{self.next().text}' stands for")
            case "∇" | "∂":
                return self.operator()
        raise self.surprise("a value")

    def figure(self) -> Node:
        """`∠ABC` and `△ABC` are names, and `∠Z` is the argument of Z."""
        sign = self.next().text
        if sign == "△" or re.fullmatch("[A-Z]{3}", self.peek().text):
            return Node("name", text=sign + (self.next().text if self.peek().kind == "word" else ""))
        return call("arg", self.factor())

    def recurring(self, number: Number) -> Node:
        """`0.1\\overline{6}` and `0.1(6)`."""
        point = int(not number.decimals and self.peek().text in (".", ","))
        if not (number.decimals or point):
            return number
        ahead = [self.peek(point + offset) for offset in range(4)]
        spelt = "".join(token.text for token in ahead)
        if barred := re.match(r"\\(?:bar|dot)\{(\d+)\}", spelt):
            digits, self.at = barred[1][:100], self.at + point + 4
        elif (bracketed := re.match(r"\((\d+)\)", spelt)) and ahead[0].gap == TIGHT and self.recurs(point):
            digits, self.at = bracketed[1][:100], self.at + point + 3
        else:
            return number
        value = number.value + number.place * Fraction(int(digits), 10 ** len(digits) - 1)
        return Node(
            "/", tuple(Number("number", text=str(part), value=Fraction(part)) for part in value.as_integer_ratio())
        )

    def recurs(self, after_point: int) -> bool:
        return self.reading.choose(
            "the digits in brackets recur", "the digits in brackets do not recur", first=bool(after_point)
        )

    def at_symbol_macro(self) -> bool:
        token = self.peek()
        return token.kind == "command" and token.text in self.context.symbol_macros and self.peek(1).text != "{"

    def at_unit_operand(self) -> bool:
        """An upright unit after an operator, as in `5 \\cdot \\mathrm{kg}`."""
        token, before = self.peek(), self.tokens[self.at - 1]
        return token.upright and self.at > 1 and before.text in ("*", "/") and token.text not in self.context.values

    def argument(self) -> Node:
        """One TeX argument: `\\frac12` has two."""
        if self.peek().kind == "number" and self.peek().text[1:2].isdigit():
            self.split()
        return self.bound()

    def radicand(self) -> Node:
        with self.deeper():
            return self.variable() if self.peek().kind == "word" and not self.peek().tex else self.bound()

    def bracket(self) -> Node:
        group = self.group()
        if len(group) == 2 and self.sees("{"):
            self.at += 2
            return self.primary()
        if (
            group[0].text != "{"
            and any(token.text in CLAIMS | COMPARISONS for token in group)
            and not _has_script(group)
        ):
            return opaque(f"the condition {self.spell_group()}")
        is_pair = len(group) == 3 and "," in group[1].text and self.context.pairs and not self.sees("{")
        if is_pair and self.peek(3).text != "^" and self.reading.choose("(a,b) is a pair", "(a,b) is a number"):
            return opaque(f"the pair {self.spell_group()}")
        if [token.text for token in group[:2] + group[-2:]] == list("[[]]") and any("," in t.text for t in group):
            return self.nested_lists()
        items = self.bracketed()
        if len(items) > 1:
            return opaque("a list or a vector", *items)
        return items[0] if group[0].text == "{" and items[0].kind != "+" else Node("()", (items[0],))

    def nested_lists(self) -> Node:
        """`[[1, 2], [3, 4]]`."""
        start = self.next()
        rows = [Node("row", tuple(self.arguments_of("")))]
        while self.take(","):
            if not self.sees("["):
                raise self.surprise("a row")
            rows.append(Node("row", tuple(self.arguments_of(""))))
        self.expect("]")
        return _matrix(rows, start.start)

    def modulus(self) -> Node:
        bar = self.next().text
        self.bars += 1
        inside = self.sum()
        self.bars -= 1
        self.expect(bar)
        return call("abs" if bar == "|" else "norm", inside)

    def operator(self) -> Node:
        sign = self.next().text
        while self.peek().text in ("_", "^"):
            sign += self.next().text + self.spell_group()
        sign += self.next().text if self.peek().text in ("*", "×") else ""
        return opaque(f"the operator {sign}", *([self.factor()] if self.starts_factor() else []))

    def matrix(self) -> Node:
        start, style = self.next(), self.next().text
        if style.endswith("cases"):
            self.at -= 2
            text = self.spell_group()
            self.next()
            return opaque("a definition by cases", Node("name", text=text))
        outer, self.bars = self.bars, 0
        rows: list[Node] = []
        while not self.take("\\end"):
            cells = [self.sum()]
            while self.take("&"):
                cells.append(self.sum())
            rows.append(Node("row", tuple(cells)))
            if not self.sees("\\end"):
                self.expect("\\\\")
        self.next()
        self.bars = outer
        matrix = _matrix(rows, start.start)
        return call("det", matrix) if style == "vmatrix" else matrix

    def variable(self) -> Node:
        stem = self.stem()
        if isinstance(stem, Node):
            return stem
        index = read_index(self) if self.take("_") else ""
        primes = ""
        while self.take("'"):
            primes += "'"
        return self.meant(joined(stem, index, primes), upright=False)

    def stem(self) -> str | Node:
        """The stem of a name with its accents; or, for an accent over a formula, what that means."""
        if self.peek().text not in MARKS:
            if self.peek().kind not in ("word", "text", "command"):
                raise self.surprise("a name")
            return read_stem(self)
        accent = self.next().text
        inside = self.bound()
        if inside.kind in ("name", "constant"):
            return re.sub(r"^([^_'^]+)", rf"\1{MARKS[accent]}", inside.text)
        if accent == "\\bar":
            return call("conj", inside)
        return inside if accent in ("\\underline", "\\mathbf") else opaque(f"a formula under {accent}", inside)

    def named(self) -> Node:
        first = self.peek()
        stem = self.stem()
        if isinstance(stem, Node):
            return stem
        index = labels = ""
        raised: Node | None = None
        while True:
            if not index and self.take("_"):
                index = read_index(self)
            elif label := read_label(self):
                labels += label
            elif raised is None and self.sees("^") and self.at_script_before_more():
                self.next()
                raised = self.raised(Node("name", text="?"))
            else:
                break
        text = joined(stem, index, labels)
        if text.upper() == "PI" and self.take("(", ")"):
            text = "π"
        base = self.called(text) if self.at_call(text) else self.meant(text, upright=first.upright)
        if raised is None:
            return base
        if base.kind == "apply" and raised.kind == "^" and raised.args[1].bare.kind == "-":
            return opaque("an inverse function", base)
        return Node(raised.kind, (base, *raised.args[1:]), raised.text)

    def at_script_before_more(self) -> bool:
        """`I^2_a` and `J_1^2(x)` have more of the name, or its argument, after the power."""
        group = self.group(1)
        return self.peek(1 + len(group)).text in ("_", "'", "(") and self.at_power()

    def meant(self, name: str, *, upright: bool) -> Node:
        context = self.context
        if name == "π" or (name in _INFINITIES and name not in context.values):
            return Node("constant", text="π" if name == "π" else "∞")
        is_taken = not upright and (name in context.values or name in context.variables)
        if name not in ("e", "i", "j") or is_taken or not context.surveyed:
            return Node("name", text=name)
        meaning = "Euler's number" if name == "e" else "the imaginary unit"
        is_usual = name in context.constants
        if upright or is_usual or self.reading.choose(f"{name} is {meaning}", f"{name} is a symbol", first=False):
            return Node("constant", text=name)
        return Node("name", text=name)

    def at_call(self, name: str) -> bool:
        """Whether the bracket after a name holds its arguments, and is not a factor."""
        context = self.context
        if self.sees("[") and self.peek().gap < SPACE and name not in context.bare and name not in context.values:
            index = "".join(token.text for token in self.group()[1:-1])
            return name == "E" or bool(re.fullmatch(r"\d+|[ijkmn]([-+]\d+)?", index))  # a mean, or a sample
        if not self.sees("(") or name in ("π", "e") or (name in ("i", "j") and self.peek(1).text != "t"):
            return False
        inside = [token.text for token in self.group()[1:-1]]
        is_event = ("_" not in inside and not _IN_EVENTS.isdisjoint(inside)) or _is_conditional(self.group())
        if not context.surveyed or name in context.functions or is_event:
            return True
        if re.fullmatch(r"J_\w", name) and name not in context.bare and name not in context.values:
            return True
        is_value = name in context.values or name in context.bare
        if name in context.called:
            is_number = not any(map(str.isalpha, inside))
            if not is_value or "," in inside:
                return True
            is_usual = not (is_number and name in context.values and inside != ["0"])
        elif is_value:
            return False
        elif name in _FUNCTION_LETTERS and self.peek().gap < SPACE:
            return True
        else:
            is_usual = False
        return self.reading.choose(f"{name} is a function", f"{name} multiplies its bracket", first=is_usual)

    def called(self, name: str) -> Node:
        group = self.group()
        if any(token.text in _IN_EVENTS for token in group) or _is_conditional(group):
            return Node("name", text=name + self.spell_group())
        is_decimal = len(group) == 3 and not self.context.pairs and group[1].gap == TIGHT
        return Node("apply", tuple(self.bracketed() if is_decimal else self.arguments_of("")), name)


def _matrix(rows: list[Node], at: int) -> Node:
    if any(node.kind == "opaque" for row in rows for node in row.args):
        return opaque("a matrix with entries left out", *rows)
    if len({len(row.args) for row in rows}) != 1 or max(len(rows), len(rows[0].args)) > LARGEST_MATRIX:
        raise Unreadable(f"a matrix needs rows of one length, and at most {LARGEST_MATRIX} each way", at)
    return Node("matrix", tuple(rows))


def _has_script(group: list[Token]) -> bool:
    """Whether a bracket's `=` may belong to a sum or a bar inside it."""
    return any(token.text in ("∑", "∏", "∫", "|") for token in group)


def _is_conditional(group: list[Token]) -> bool:
    return sum(token.text == "|" for token in group) % 2 == 1 and all(token.text != "_" for token in group)
