"""Sets of numbers, as what they say of a member: `ℤ_{≥1}`, `[0, π)`, `{0, 1, …, n}`, `ℂ \\ (-∞, 0]`."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from derive.notation.chains import read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.ranges.conditions import AllOf, Among, AnyOf, Comparison, Condition, Not, Numbers, compared
from derive.notation.tokens.numerals import as_list
from derive.notation.tokens.scanner import SPACE, Token
from derive.notation.tree import Brackets, Constant, Expr, Name, Number, Quotient, Signed, Sum
from derive.notation.vocabulary import MARKS, words

Quality: TypeAlias = Callable[[Expr], Condition]

ORDERS = words("< > ≤ ≥")
ZERO = Number("0", Fraction(0))
_LETTERS = {"C": Numbers.COMPLEX, "R": Numbers.REAL, "Q": Numbers.REAL, "Z": Numbers.INTEGER, "N": Numbers.INTEGER}
_MACROS = {"\\Reals": "R", "\\reals": "R", "\\Complex": "C", "\\Ints": "Z", "\\Nats": "N"}
_WITHOUT = words(r"\setminus \smallsetminus \backslash ∖ ⧵ -")
_OPENERS, _CLOSERS = words(r"( [ { \{"), words(r") ] } \}")


class NotUnderstood(Exception):
    """A range in a notation that has no rule here."""


def tree_of(tokens: list[Token], context: Context) -> Expr:
    is_product = len(tokens) == 1 and len(tokens[0].text) == 2 and tokens[0].text.islower()  # the ab of ab < 0
    if not tokens or (tree := read_sides([*[[]] * is_product, tokens], context)[-1].usual) is None:
        raise NotUnderstood
    return tree


def among(numbers: Numbers) -> Quality:
    return lambda member: Among(member, numbers)


def beyond(sign: str, bound: Expr) -> Quality:
    return lambda member: compared(member, sign, bound)


def all_of(*qualities: Quality) -> Quality:
    return lambda member: AllOf(tuple(quality(member) for quality in qualities))


def any_of(*qualities: Quality) -> Quality:
    return lambda member: AnyOf(tuple(quality(member) for quality in qualities))


def negated(quality: Quality) -> Quality:
    """Not to be x < 0 is to be x ≥ 0, which tells its sign."""

    def opposite(member: Expr) -> Condition:
        match condition := quality(member):
            case Comparison(left, "<" | "≤" as sign, right):
                return Comparison(right, "≤" if sign == "<" else "<", left)
            case Comparison(left, sign, right):
                return Comparison(left, "≠" if sign == "=" else "=", right)
        return Not(condition)

    return opposite


def real_tree_of(tokens: list[Token], context: Context) -> Expr:
    """Of what is ordered, or a member of a set. A lone i or j is then no imaginary unit."""
    tree = tree_of(tokens, context)
    return Name(tree.text, span=tree.span) if isinstance(tree, Constant) and tree.text in "ij" else tree


def read_set(tokens: list[Token], context: Context) -> Quality:
    """Unions, intersections and differences are taken from the left."""
    quality, rest = _simple(tokens, context)
    while rest:
        sign = rest[0].text
        # The backslash of a plain `ℝ \ {0}` was taken for a space.
        is_implied = sign in _OPENERS and rest[0].gap >= SPACE
        if not (is_implied or sign in _WITHOUT or sign in ("∪", "∩")):
            raise NotUnderstood
        other, rest = _simple(rest[not is_implied :], context)
        quality = any_of(quality, other) if sign == "∪" else all_of(quality, other if sign == "∩" else negated(other))
    return quality


def read_listing(tokens: list[Token], context: Context) -> Quality:
    """`1, 2, 5`, or a progression such as `0, -1, …` and `1, …, n`."""
    items = _items(tokens, at_least=2)
    gaps = [index for index, item in enumerate(items) if item and item[0].text == "…"]
    if not gaps:
        values = [beyond("=", tree_of(item, context)) for item in items]
        return any_of(*values) if values[1:] else values[0]
    shown = [tree_of(item, context) for item in items[gaps[0] == 0 : gaps[-1]]]
    sizes = [_whole(tree) for tree in shown]
    steps = {second - first for first, second in pairwise(sizes)} or {1}
    if len(steps) != 1 or 0 in steps or not sizes or len(items) > gaps[-1] + 2:
        raise NotUnderstood
    step = steps.pop()
    kind = among(Numbers.INTEGER) if abs(step) == 1 else _every(step, shown[0], sizes[0])
    if any(isinstance(tree, Signed) and tree.sign != "-" for tree in shown):
        if sizes[0] not in (0, 1) or step not in (1, 2):
            raise NotUnderstood
        return all_of(kind, beyond("≠", ZERO)) if sizes[0] else kind
    onward, back = ("≥", "≤") if step > 0 else ("≤", "≥")
    bounds = [beyond(onward, shown[0])] if gaps[0] else []
    return all_of(kind, *bounds, *(beyond(back, tree_of(item, context)) for item in items[gaps[-1] + 1 :] if item))


def _every(step: int, first: Expr, size: int) -> Quality:
    if abs(step) == 2:
        return among(Numbers.ODD if size % 2 else Numbers.EVEN)
    stride = Number(str(abs(step)), Fraction(abs(step)))
    return all_of(
        among(Numbers.INTEGER),
        lambda member: Among(Quotient(Sum((member, Signed("-", Brackets(first)))), stride), Numbers.INTEGER),
    )


def _whole(tree: Expr) -> int:
    if isinstance(tree, Signed):
        return _whole(tree.operand) * (-1 if tree.sign == "-" else 1)
    if not isinstance(tree, Number) or tree.decimals:
        raise NotUnderstood
    return int(tree.value)


def _simple(tokens: list[Token], context: Context) -> tuple[Quality, list[Token]]:
    """The first set, and the tokens after it."""
    if not tokens:
        raise NotUnderstood
    opening = tokens[0].text
    if opening not in (*_OPENERS, "]"):
        return _named(tokens, context)
    end = _closing(tokens)
    inside, rest = tokens[1:end], tokens[end + 1 :]
    if opening in ("{", "\\{"):
        if any(token.text in (":", "|") for token in inside):
            raise NotUnderstood
        return read_listing(inside, context), rest
    ends = _items(inside, at_least=2)
    if len(ends) != 2:
        return read_set(inside, context), rest
    low, high = (tree_of(each, context) for each in ends)
    return all_of(
        beyond("≥" if opening == "[" else ">", low), beyond("≤" if tokens[end].text == "]" else "<", high)
    ), rest


def _closing(tokens: list[Token]) -> int:
    """An interval may end with either bracket, and in French with `[`."""
    depth = 0
    for index, token in enumerate(tokens[1:], 1):
        is_last = all(each.text in ("∪", "∩", *_WITHOUT) for each in tokens[index + 1 : index + 2])
        if not depth and (token.text in _CLOSERS or (token.text == "[" and is_last)):
            return index
        depth += (token.text in _OPENERS) - (token.text in _CLOSERS)
    raise NotUnderstood


def _items(tokens: list[Token], *, at_least: int) -> list[list[Token]]:
    """A comma between digits parts two items, unless semicolons do, or other commas that have a space after them."""
    items = _parted(tokens, ";" if any(token.text == ";" for token in tokens) else ",")
    is_tight = not any(after.gap for comma, after in pairwise(tokens) if comma.text in (",", ";"))
    if len(items) < at_least or (is_tight and all(token.text != ";" for token in tokens)):
        pieces = [piece for token in tokens for piece in (as_list(token) if token.kind == "number" else [token])]
        return _parted(pieces, ",")
    return items


def _parted(tokens: list[Token], separator: str) -> list[list[Token]]:
    items: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.text in _OPENERS) - (token.text in _CLOSERS)
        if token.text == separator and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return items


def _named(tokens: list[Token], context: Context) -> tuple[Quality, list[Token]]:
    """ℝ and its like, narrowed by their scripts: `ℝ^+`, `ℝ^*`, `ℤ_{≥0}`, `ℕ_0`."""
    name, rest = _script(tokens[tokens[0].text in MARKS :])
    text = "".join(token.text for token in name)
    letter = _MACROS.get(text) or "".join(set(text.removeprefix("\\").removeprefix("bb")))
    if letter not in _LETTERS:
        raise NotUnderstood
    marks: list[list[Token]] = []
    while rest and (rest[0].text in ("^", "_") or (rest[0].text in ("+", "*") and not rest[0].gap)):
        script, rest = _script(rest[rest[0].text in ("^", "_") :])
        marks.append(script)
    texts = {"".join(token.text for token in mark) for mark in marks}
    qualities = [among(_LETTERS[letter])]
    for mark in marks:
        if len(mark) > 1 and mark[0].text in (*ORDERS, "≠"):
            qualities.append(beyond(mark[0].text, tree_of(mark[1:], context)))
        elif any(token.text not in ("+", "-", "*", "0") for token in mark):
            raise NotUnderstood
    signs = "".join(texts & {"+", "-", "*", "0", "+*", "*+"})
    if "+" in signs or "-" in signs or (letter == "N" and len(qualities) == 1):
        qualities.append(beyond(("≤<" if "-" in signs else "≥>")["0" not in signs], ZERO))
    elif "*" in signs:
        qualities.append(beyond("≠", ZERO))
    return all_of(*qualities), rest


def _script(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """One token or what a pair of braces holds, and the rest."""
    if not tokens:
        raise NotUnderstood
    if tokens[0].text != "{":
        return tokens[:1], tokens[1:]
    end = _closing(tokens)
    return tokens[1:end], tokens[end + 1 :]
