"""The sides of one chain, read together: each tells how the letters of the others are meant."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.grammar.parser import parse
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Measure, Node, Number

_BINDERS = ("integral", "sum", "product", "limit", "derivative")


class Side:
    """A side whose tree depends on the reading. `usual` is None, and `error` says why, if it is unreadable."""

    def __init__(self, tokens: list[Token], context: Context) -> None:
        self.tokens = tokens
        self._context = context
        self._usual_reading = Reading()
        self.usual: Node | None = None
        self.error: Unreadable | None = None
        try:
            self.usual = parse(tokens, context, self._usual_reading)
        except Unreadable as error:
            self.error = error

    def tree(self, reading: Reading) -> Node:
        forks = self._usual_reading.forks
        if self.usual is None or reading.departures & set(forks.values()):
            return parse(self.tokens, self._context, reading)
        reading.forks.update(forks)
        return self.usual

    @cached_property
    def span(self) -> tuple[int, int]:
        return min(token.start for token in self.tokens), max(token.end for token in self.tokens)


def read_sides(sides: list[list[Token]], known: Context) -> list[Side]:
    tokens = [token for side in sides for token in side]
    numbers = [
        (token.text, before.text)
        for before, token in zip(tokens[-1:] + tokens, tokens, strict=False)
        if token.kind == "number"
    ]
    context = replace(
        known,
        letters=frozenset(token.text for token in tokens if token.kind == "word" and len(token.text) == 1),
        head=_head(sides[0]),
        stars=any(token.text == "*" and not token.tex for token in tokens),
        exclamation=next((token for token in tokens[-1:] if not token.tex and not known.identities), None),
        points=any("." in text for text, _ in numbers),
        pairs=all(
            before in "([" and re.fullmatch(r"[1-9]?\d,(0|[1-9]\d?)", text) for text, before in numbers if "," in text
        ),
    )
    trees = [tree for side in sides if (tree := Side(side, context).usual)]
    surveyed = _surveyed(context, trees)
    return [Side(side, surveyed) for side in sides]


def _head(side: list[Token]) -> str:
    """The one word of a side. In plain text a Greek letter may start it, as in `λg`."""
    is_word = len(side) == 2 and all(token.kind == "word" and not token.tex for token in side) and not side[1].gap
    return "".join(token.text for token in side) if len(side) == 1 or is_word else ""


def _surveyed(context: Context, trees: list[Node]) -> Context:
    nodes = [node for tree in trees for node in tree.walk()]
    last = trees[-1] if trees else Node("name")
    is_result = not _names([last]) - {"e", "i", "j"}
    has_unit = any(isinstance(node, Measure) for node in last.walk())
    # The name that a chain defines says nothing of its units: V = 5V.
    working = trees[1:] if len(trees) > 1 and trees[0].kind == "name" else trees
    variables = tuple(node.args[1].text for node in nodes if node.kind in _BINDERS and node.args[1].kind == "name")
    return replace(
        context,
        surveyed=True,
        bare=frozenset(node.text for tree in working for node in tree.walk() if node.kind == "name"),
        called=frozenset(node.text for node in nodes if node.kind == "apply" and _looks_called(node)),
        constants=frozenset("eij") if context.identities else _constants(trees, has_unit and is_result),
        variables=variables,
        result="formula" if not is_result else "measure" if has_unit else "number",
    )


def _names(trees: Iterable[Node]) -> set[str]:
    return {node.text for tree in trees for node in tree.walk() if node.kind in ("name", "apply")}


def _looks_called(node: Node) -> bool:
    argument = node.args[0].args[0] if node.args[0].kind == "-" else node.args[0]
    return len(node.args) > 1 or argument.kind in ("name", "number", "measure", "side", "constant")


def _constants(trees: list[Node], is_physical: bool) -> frozenset[str]:
    """Which of e, i and j are constants. A current `i` and a charge `e` are not."""
    powers = [node for tree in trees for node in tree.walk() if node.kind == "^"]
    exponents = [power.args[1] for power in powers]
    is_exponential = any(power.args[0].text == "e" and power.args[1].text != "2" for power in powers)
    has_i = [tree for tree in trees if "i" in _names([tree])]
    is_imaginary = "j" not in _names(trees) and (
        (len(has_i) > 1 and not _is_current(trees))
        or "i" in _names(exponents)
        or any(_is_complex_number(tree) for tree in has_i)
    )
    found = {"e": is_exponential or not is_physical, "i": is_imaginary, "j": True}
    is_datum = len(trees) == 2 and isinstance(trees[1], Number | Measure)
    is_head = bool(trees) and trees[0].kind == "name" and (is_datum or trees[0].text in _names(trees[1:2]))
    return frozenset(
        name for name, is_constant in found.items() if is_constant and not (is_head and trees[0].text == name)
    )


def _is_current(trees: list[Node]) -> bool:
    """An `i` that is integrated or differentiated on its own."""
    return any(node.kind in _BINDERS and node.args[0].text == "i" for tree in trees for node in tree.walk())


def _is_complex_number(tree: Node) -> bool:
    return tree.kind != "name" and _names([tree]) <= {"i", "e"}
