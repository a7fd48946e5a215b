"""A place in one side's tokens, and what the rest of the document says about its letters."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.limits import DEEPEST_NESTING, Unreadable
from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.tree import Expr, Measure, Product, Quotient, Sign, Signed, Span
from derive.notation.vocabulary import BRACKETS, CLOSERS

ONE_OPERAND = Reason("ways.one_operand")
_SIGNS: dict[str, Sign | None] = {"+": None, "-": "-", "±": "±", "∓": "∓"}
_START, _END = attrgetter("start"), attrgetter("end")
_STEPS_A_LEVEL = 3  # A fraction goes deeper for its factor, its argument and its braces.


@dataclass(frozen=True)
class Context:
    """What decides between readings. The first pass over a chain, with `surveyed` off, fills in the rest."""

    identities: bool = False
    values: Collection[str] = frozenset()  # names that earlier lines define
    functions: Collection[str] = frozenset()  # and the functions
    symbol_macros: Collection[str] = frozenset()
    words: Collection[str] = frozenset()  # defined names, such as RL, whose letters have values too
    letters: frozenset[str] = frozenset()  # the letters that stand alone somewhere in the chain
    head: str = ""  # the word that is the whole first side, as in RL = 20 dB
    stars: bool = False  # the chain spells its products with *, so that letters side by side make a name
    exclamation: Token | None = None  # the ! that ends a chain in plain text
    end: int = -1  # the offset where the chain ends
    operators: Collection[str] = frozenset()  # letters that differentiate, as D does in (D + 1)[t²]
    unknowns: frozenset[str] = frozenset()  # the names in the equations just before it
    unit_letters: Collection[str] = frozenset()  # values that are in the unit of their own letter, as V = 12 V is
    points: bool = False  # a number in the chain has a decimal point
    commas: bool = False  # a number in the chain, or a value in force, has what can only be a decimal comma
    pairs: bool = False  # (1,2) is a pair, since the chain has no decimal comma elsewhere
    decimal_commas: bool = False  # a number outside all brackets has a comma
    vectors: Collection[str] = frozenset()  # names that earlier lines make vectors or matrices
    axes: Collection[str] = frozenset()  # the unit vectors of earlier lines, and once surveyed those of this chain
    surveyed: bool = False
    has_vectors: bool = False  # something in the chain is surely a vector, so that its pairs are too
    is_definition: bool = False  # the chain gives one value to a name
    bare: frozenset[str] = frozenset()  # names that occur with no bracket after them
    called: frozenset[str] = frozenset()  # names whose bracket can hardly be a factor, as in f(x)
    constants: frozenset[str] = frozenset()  # which of e, i and j look like the constants
    variables: tuple[str, ...] = ()  # of the chain's integrals
    result: str = "measure"  # the last side is a "measure", a "number" or a "formula"


class Integrand(NamedTuple):
    """An open integral: its depth, and the variables of its differentials so far."""

    depth: int
    variables: list[Expr]


class Cursor:
    """`at` is the index of the next token, and `bars` counts the open `|`."""

    def __init__(self, tokens: list[Token], context: Context, reading: Reading) -> None:
        last = tokens[-1].end if tokens else -1
        self.tokens = [*tokens, Token("end", "", last, last)]
        self.at = 0
        self.depth = 0
        self.bars = 0
        self.integrands: list[Integrand] = []
        self.context = context
        self.reading = reading

    def peek(self, ahead: int = 0) -> Token:
        try:
            return self.tokens[self.at + ahead]
        except IndexError:
            return self.tokens[-1]

    @property
    def is_last_side(self) -> bool:
        return self.tokens[-1].end == self.context.end

    def sees(self, *texts: str) -> bool:
        """Whether these tokens come next."""
        if self.tokens[self.at].text != texts[0]:
            return False
        return len(texts) == 1 or all(self.peek(ahead).text == text for ahead, text in enumerate(texts))

    def next(self) -> Token:
        token = self.peek()
        self.at += token.kind != "end"
        return token

    def take(self, *texts: str) -> bool:
        found = self.sees(*texts)
        self.at += len(texts) * found
        return found

    def take_sign(self) -> Sign | None:
        """Pass over the sign of a term, if one is next. A plus is as good as none."""
        return _SIGNS[self.next().text] if self.peek().text in _SIGNS else None

    def take_raised_degree(self) -> bool:
        return self.take("^", "∘") or self.take("^", "{", "∘", "}") or self.take("^", "{", "°", "}")

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.surprise(Reason("grammar.a_sign", sign=text))

    def surprise(self, wanted: Reason) -> Unreadable:
        token = self.peek()
        if token.kind == "command":
            return Unreadable(Reason("grammar.unknown_command", command=token.text), token.start)
        if token.kind == "end":
            return Unreadable(Reason("grammar.ends_early", wanted=wanted), token.start)
        return Unreadable(Reason("grammar.misplaced", found=token.text, wanted=wanted), token.start)

    def split(self, length: int = 1) -> None:
        """Cut the next word or number in two, after `length` characters."""
        token = self.peek()
        if token.kind in ("word", "number") and len(token.text) > length:
            rest = token._replace(text=token.text[length:], gap=TIGHT)
            self.cut(self.at, [token._replace(text=token.text[:length]), rest])

    def cut(self, at: int, pieces: list[Token]) -> None:
        """Put its pieces for one token. They share out its span, unless the source spells it in another way."""
        token = self.tokens[at]
        if token.end - token.start == len(token.text):
            end = token.start
            for index, piece in enumerate(pieces):
                start, end = end, end + len(piece.text)
                pieces[index] = piece._replace(start=start, end=end)
        self.tokens[at : at + 1] = pieces

    def brace(self) -> None:
        """Put braces around the next token, so that it is read alone."""
        token = self.peek()
        opening, closing = (Token("sign", text, token.start, token.end) for text in "{}")
        self.tokens[self.at : self.at + 1] = [opening, token, closing]

    def group(self, ahead: int = 0) -> list[Token]:
        """The tokens of the bracket that opens `ahead`, with both its ends; or the one token there."""
        start, depth = min(self.at + ahead, len(self.tokens) - 1), 0
        for end in range(start, len(self.tokens)):
            depth += (self.tokens[end].text in BRACKETS) - (self.tokens[end].text in CLOSERS)
            if depth <= 0:
                return self.tokens[start : end + 1]
        raise Unreadable(Reason("grammar.never_closed", bracket=self.tokens[start].text), self.tokens[start].start)

    def spell_group(self) -> str:
        """Pass over a group, and give its text without braces."""
        if self.peek().kind == "end" or self.peek().text in CLOSERS:
            raise self.surprise(Reason("grammar.an_index"))
        group = self.group()
        self.at += len(group)
        return "".join(token.text for token in group if token.text not in ("{", "}"))

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > _STEPS_A_LEVEL * (DEEPEST_NESTING + 1):
            raise Unreadable(Reason("grammar.nesting_limit", most=DEEPEST_NESTING), self.peek().start)
        yield
        self.depth -= 1

    def since(self, start: int, end: int | None = None) -> Span:
        """The span of the tokens from the index `start` up to here, or to `end`. A macro may have reordered them."""
        tokens = self.tokens[start : self.at if end is None else end]
        return Span(min(map(_START, tokens)), max(map(_END, tokens)))

    def extended(self, node: Expr) -> Span:
        """The span of a node, drawn out to here."""
        return Span(node.span.start, max(node.span.end, self.peek(-1).end))

    def implied(self, node: Expr) -> Expr:
        """A node that nobody wrote, placed here."""
        end = self.peek(-1).end
        return replace(node, span=Span(end, end))

    def product(self, factors: list[Expr], start: int, end: int | None = None) -> Expr:
        return factors[0] if len(factors) == 1 else Product(tuple(factors), span=self.since(start, end))

    def with_sign(self, sign: Sign | None, operand: Expr, start: int, *, end: int | None = None) -> Expr:
        """The minus of `-10 dBm` or `-5 °C` belongs to the number, since such units do not scale.

        `start` is the index of the sign, and `end` the offset where the operand ends if that is not here.
        """
        if sign is None:
            return operand
        span = self.since(start) if end is None else Span(self.tokens[start].start, end)
        if isinstance(operand, Measure):
            number = Signed(sign, operand.value, span=Span(span.start, operand.value.span.end))
            return replace(operand, value=number, span=span)
        if isinstance(operand, Product | Quotient) and _opens_off_zero(operand):
            first, *rest = operand.children
            first = self.with_sign(sign, first, start, end=first.span.end)
            if isinstance(operand, Quotient):
                return replace(operand, above=first, span=span)
            return replace(operand, factors=(first, *rest), span=span)
        return Signed(sign, operand, span=span)


def _opens_off_zero(term: Expr) -> bool:
    """Whether the first thing written in a term is a level or a temperature. `\\frac` stands before its numerator."""
    start = term.span.start
    while isinstance(term, Product | Quotient):
        term = term.children[0]
    unit = term.unit if isinstance(term, Measure) and term.span.start == start else None
    return unit is not None and (unit.kind == "level" or unit.offset != 0)
