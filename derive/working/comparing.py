"""What the inequalities of a chain compare."""

from collections.abc import Iterable, Iterator, Sequence

from derive.documents.chains import WrittenChain
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.ranges.conditions import Condition, compared
from derive.notation.ranges.sets import ORDERS, NotUnderstood, read_set
from derive.notation.tokens.scanner import SPACE, Token
from derive.notation.tree import Apply, Call, Measure, Name
from derive.notation.vocabulary import CLAIMS, FUNCTIONS, words
from derive.working.chains import Chain
from derive.working.forms import is_number, key_of, names_in, nodes_of
from derive.working.lines import Line
from derive.working.premises import Facts, Range
from derive.working.rates import has_rates

LIMITING = ORDERS | words("≠ ∈")
_OF_COMPLEX = words(r"| ^ abs Re Im re im arg \Re \Im \arg \bar")


def is_order(signs: Sequence[Token], sides: Sequence[Side], index: int, *, if_unread: bool = False) -> bool:
    """Whether the sign at an index makes a link. Beside what is not understood, it is seldom one between numbers."""
    return signs[index].text in ORDERS and (if_unread or all(side.usual for side in sides[index : index + 2]))


def is_spaced(written: WrittenChain) -> bool:
    """Whether its signs stand as those of a formula do in plain text, unlike the brackets of `<b>`."""
    return bool(written.sides[-1]) and bool(written.sides[0] or written.sides[1][0].gap)


def is_prose(sides: Sequence[Side], facts: Facts) -> bool:
    """As `File > Open` is."""
    words = [token.text for side in sides for token in side.tokens if token.kind == "word" and len(token.text) > 2]
    has_number = any(token.kind == "number" for side in sides for token in side.tokens)
    return not has_number and any(Name(word) not in facts and word not in FUNCTIONS for word in words)


def symbol_letters(sides: Sequence[Sequence[Token]]) -> frozenset[str]:
    """Those that are no units or constants here: the k of `9 - 3k < 15`, and i and j, since they have no order."""
    tokens = [token for side in sides for token in side]
    found = set() if any(token.text in _OF_COMPLEX for token in tokens) else {"i", "j"}
    letters = [token for token in tokens if token.kind == "word"]
    is_alone = len({token.text for token in letters}) == 1 and len(letters[0].text) == 1 and letters[0].text.isascii()
    has_bare_number = sum(token.kind == "number" for token in tokens) > len(letters)
    if is_alone and has_bare_number and not any(token.upright or token.gap >= SPACE for token in letters):
        found.add(letters[0].text)
    return frozenset(found)


def compared_sides(chain: Chain, index: int) -> tuple[Side, Side]:
    """Those of the link at an index. In `P = 1.2 W < P_max = 2 W` they are the two values."""
    left, right = chain.sides[index : index + 2]
    if names_in(left.usual) & names_in(right.usual):
        return left, right
    return _spokesman(chain, index, -1), _spokesman(chain, index + 1, 1)


def _spokesman(chain: Chain, nearest: int, way: int) -> Side:
    """Of the sides that are equal to the nearest one, a value if there is one, and no mere name if there is more."""
    places = [nearest]
    while 0 <= (sign := places[-1] - (way < 0)) < len(chain.signs) and chain.signs[sign].text in CLAIMS:
        places.append(places[-1] + way)
    sides = [chain.sides[place] for place in places if chain.sides[place].usual] or [chain.sides[nearest]]
    values = [side for side in sides if is_number(side.usual)]
    measures = [side for side in values if any(isinstance(node, Measure) for node in nodes_of(side.usual))]
    return (measures or values or [side for side in sides if not key_of(side.usual)] or sides)[0]


def links_of(chain: Chain) -> list[int]:
    """Its inequalities, or the one equation of a chain that has none."""
    limiting = [index for index, sign in enumerate(chain.signs) if sign.text in LIMITING]
    return limiting or [index for index, sign in enumerate(chain.signs[:1]) if sign.text in CLAIMS]


def condition_of(chain: Chain, index: int, reading: Reading) -> Condition | None:
    """None if it is not understood."""
    sign = chain.signs[index].text
    left, right = (chain.sides[0], chain.sides[-1]) if sign in CLAIMS else compared_sides(chain, index)
    if left.usual and right.usual and sign != "∈":
        return compared(left.tree(reading), "=" if sign in CLAIMS else sign, right.tree(reading))
    try:
        return read_set(right.tokens, Context())(left.usual) if left.usual and sign == "∈" else None
    except NotUnderstood:
        return None


def sides_of(line: Line) -> Iterator[tuple[Side, ...]]:
    """Those that each of its links compares. A set is no side."""
    for chain in line.chains:
        for index in links_of(chain):
            yield compared_sides(chain, index)[: 1 if chain.signs[index].text == "∈" else 2]


def names_of(line: Line) -> frozenset[str]:
    return names_in(*(side.usual for sides in sides_of(line) for side in sides))


def is_bound(*sides: Side) -> bool:
    """Whether one side is a name that the other lacks, as in `x < 3`."""
    names = [names_in(side.usual) for side in sides]
    return any(isinstance(side.usual, Name) and sum(side.usual.text in each for each in names) == 1 for side in sides)


def is_range(*sides: Side) -> bool:
    """Whether it bounds a name, or its modulus or its real part."""
    trees = [side.usual for side in sides]
    parts = [tree.arguments[0] for tree in trees if isinstance(tree, Call) and tree.function in ("abs", "Re", "Im")]
    return is_bound(*sides) or (any(isinstance(each, Name) for each in parts) and any(map(is_number, trees)))


def has_functions(*sides: Side) -> bool:
    """Whether they speak of a derivative, or of the value of a function."""
    trees = [side.usual for side in sides]
    return has_rates(*trees) or any(isinstance(node, Apply) for node in nodes_of(*trees))


def ranges_beside(ranges: Iterable[Range], chains: Iterable[Chain]) -> tuple[Range, ...]:
    """Without those that these chains state themselves."""
    signs = [sign.start for chain in chains for sign in chain.signs]
    return tuple(each for each in ranges if not any(sign in each.clause for sign in signs))


def is_solved(line: Line) -> bool:
    """Whether it only bounds names. In `V/R ≤ I_max` the name is the bound, and R is yet to be found."""
    pairs = list(sides_of(line))
    return all(
        is_bound(*sides) and (len(pairs) > 1 or isinstance(sides[0].usual, Name) or is_number(sides[0].usual))
        for sides in pairs
    )
