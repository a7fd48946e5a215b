"""A place in one side's tokens, and what the rest of the document says about its letters."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from derive.notation.choices import Reading
from derive.notation.limits import DEEPEST_NESTING, Unreadable
from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.vocabulary import BRACKETS, CLOSERS

_STEPS_A_LEVEL = 3  # A fraction goes deeper for its factor, its argument and its braces.


@dataclass(frozen=True)
class Context:
    """What decides between readings. The first pass over a chain, with `surveyed` off, fills in the rest."""

    identities: bool = False
    values: Collection[str] = frozenset()  # names that earlier lines define
    functions: Collection[str] = frozenset()  # and the functions
    symbol_macros: Collection[str] = frozenset()
    letters: frozenset[str] = frozenset()  # the letters that stand alone somewhere in the chain
    head: str = ""  # the word that is the whole first side, as in RL = 20 dB
    stars: bool = False  # the chain spells its products with *, so that letters side by side make a name
    exclamation: Token | None = None  # the ! that ends a chain in plain text
    points: bool = False  # a number in the chain has a decimal point
    pairs: bool = False  # (1,2) is a pair, since the chain has no decimal comma elsewhere
    surveyed: bool = False
    bare: frozenset[str] = frozenset()  # names that occur with no bracket after them
    called: frozenset[str] = frozenset()  # names whose bracket can hardly be a factor, as in f(x)
    constants: frozenset[str] = frozenset()  # which of e, i and j look like the constants
    variables: tuple[str, ...] = ()  # of the chain's integrals
    result: str = "measure"  # the last side is a "measure", a "number" or a "formula"


class Cursor:
    def __init__(self, tokens: list[Token], context: Context, reading: Reading) -> None:
        last = tokens[-1].end if tokens else -1
        self.tokens = [*tokens, Token("end", "", last, last)]
        self.at = 0
        self.depth = 0
        self.context = context
        self.reading = reading

    def peek(self, ahead: int = 0) -> Token:
        try:
            return self.tokens[self.at + ahead]
        except IndexError:
            return self.tokens[-1]

    def sees(self, *texts: str) -> bool:
        """Whether these tokens come next."""
        if self.tokens[self.at].text != texts[0]:
            return False
        return all(self.peek(ahead).text == text for ahead, text in enumerate(texts))

    def next(self) -> Token:
        token = self.peek()
        self.at += token.kind != "end"
        return token

    def take(self, *texts: str) -> bool:
        found = self.sees(*texts)
        self.at += len(texts) * found
        return found

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.surprise(f"'{text}'")

    def surprise(self, wanted: str = "") -> Unreadable:
        token = self.peek()
        if token.kind == "command":
            return Unreadable(f"unknown command {token.text}", token.start)
        found = "the formula ends" if token.kind == "end" else f"'{token.text}' stands"
        return Unreadable(f"{found} where {wanted or 'an operator'} is expected", token.start)

    def split(self, length: int = 1) -> None:
        """Cut the next word or number in two, after `length` characters."""
        token = self.peek()
        if token.kind in ("word", "number") and len(token.text) > length:
            rest = token._replace(text=token.text[length:], gap=TIGHT)
            self.tokens[self.at : self.at + 1] = [token._replace(text=token.text[:length]), rest]

    def group(self, ahead: int = 0) -> list[Token]:
        """The tokens of the bracket that opens `ahead`, with both its ends; or the one token there."""
        start, depth = min(self.at + ahead, len(self.tokens) - 1), 0
        for end in range(start, len(self.tokens)):
            depth += (self.tokens[end].text in BRACKETS) - (self.tokens[end].text in CLOSERS)
            if depth <= 0:
                return self.tokens[start : end + 1]
        raise Unreadable(f"this '{self.tokens[start].text}' is never closed", self.tokens[start].start)

    def spell_group(self) -> str:
        """Pass over a group, and give its text without braces."""
        if self.peek().kind == "end" or self.peek().text in CLOSERS:
            raise self.surprise("an index")
        group = self.group()
        self.at += len(group)
        return "".join(token.text for token in group if token.text not in ("{", "}"))

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > _STEPS_A_LEVEL * (DEEPEST_NESTING + 1):
            raise Unreadable(f"a formula may nest at most {DEEPEST_NESTING} deep", self.peek().start)
        yield
        self.depth -= 1
