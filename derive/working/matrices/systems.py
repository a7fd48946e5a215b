"""When a link solves a linear system that is written with matrices, or writes a system in the other form."""

import re
from collections.abc import Iterator

from derive.language import cue_pattern
from derive.notation.chains import Side
from derive.notation.tree import Expr, Matrix, Name, Number, Product, Sum, Vector, name_of
from derive.notation.vectors import unmarked
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.premises import Premises
from derive.working.roles import Excuse, Solves, When

_REACH = 400  # characters
_MOST_LINES = 12
_AUGMENTED = re.compile(
    r"c\s*[|:]\s*[cr]|r\s*[|:]\s*r|&\s*(?:[|:]|\\mid|\\vert|\\vline|\\vrule)|\\middle|a(?:ug)?matrix\}\{|augmat"
)
_UNLISTED = Excuse(When.ALWAYS)


def has_bar(side: Side, text: str) -> bool:
    return bool(_AUGMENTED.search(text, side.span.start, side.span.end))


def system_role(chain: Chain, index: int, premises: Premises, text: str) -> Solves | None:
    left, right = chain.sides[index : index + 2]
    if left.usual is None or right.usual is None or any(not isinstance(each, Name) for each in chain.trees[:index]):
        return None
    names = names_in(left.usual, right.usual)
    is_written_out = right.is_vector and any(isinstance(node, Matrix | Vector) for node in nodes_of(right.usual))
    if isinstance(left.usual, Name) and (is_written_out or not names_in(right.usual)):
        is_table = isinstance(right.usual.bare, Matrix) and unmarked(left.usual.text) not in ("x", "X")
        earlier = _with_matrices(chain, names_in(left.usual), premises, text)
        return (is_table and _in_scalars(chain, right.usual, frozenset(), premises, text)) or earlier
    if not (names and chain.is_lone):
        return None
    if column := next((each for each in nodes_of(left.usual, right.usual) if is_column_of_names(each)), None):
        names = names_in(column)
        found = (_with_matrices(chain, names, premises, text), _in_scalars(chain, column, names, premises, text))
        return max(filter(None, found), key=lambda each: each.at, default=None)
    is_row = not (_has_matrix(left) or _has_matrix(right))
    return _with_matrices(chain, names, premises, text, is_row=True) if is_row else None


def is_column_of_names(tree: Expr) -> bool:
    is_column = isinstance(tree, Matrix) and len(tree.rows) == len(tree.children) > 1
    return (is_column or isinstance(tree, Vector)) and all(isinstance(each, Name) for each in tree.children)


def _has_matrix(side: Side) -> bool:
    return side.is_vector or side.hides_vector or any(isinstance(node, Matrix) for node in nodes_of(side.usual))


def _recent(premises: Premises) -> Iterator[Chain]:
    return (each for line in reversed(premises.lines[-_MOST_LINES:]) for each in reversed(line.chains))


def _doubts(chain: Chain, since: int, text: str) -> tuple[Excuse, ...]:
    """Many words, or those that open an exercise, may part it from what ends at an offset."""
    between = text[since : chain.at]
    is_far = len(re.findall(r"(?<![\\{\w])[^\W\d_]{3,}", between)) > 40
    is_new = re.search(rf"(?i)\b(?:{cue_pattern('problem')}|{cue_pattern('other_system')})\b", between)
    return (*excuses_in_words(chain), *[_UNLISTED] * bool(is_far or is_new or chain.qualified))


def _with_matrices(
    chain: Chain, names: frozenset[str], premises: Premises, text: str, *, is_row: bool = False
) -> Solves | None:
    """The last system that was written with matrices, unless these unknowns have had their values since."""
    is_value = not is_row and isinstance(chain.trees[0], Name)

    def system(left: Side | None, right: Side, at: int, *, is_augmented: bool = True) -> Solves:
        excuses = (*excuses_in_words(chain), *[_UNLISTED] * (chain.lead.is_apart or chain.qualified))
        excuses += (_UNLISTED,) * (not is_augmented) if is_value else _doubts(chain, right.span.end, text)
        return Solves(((left, right),), at, excuses, is_augmented)

    alone = [fact for key, fact in premises.facts.items() if name_of(key)[:1] == "[" and has_bar(fact.side, text)]
    for earlier in _recent(premises):
        before, last = earlier.sides[-2:]
        if alone and alone[-1].at > earlier.signs[-1].start:
            break
        if key_of(head := earlier.trees[0]) and names_in(head) == names and not names_in(*earlier.trees[1:]):
            return None
        is_zero = isinstance(last.usual, Number) and not last.usual.value and isinstance(before.usual, Product)
        if not (last.is_vector or (is_zero and _has_matrix(before))) or earlier.cues.is_rejected:
            continue
        if earlier.signs[-1].text == "∼" or (last.is_vector and has_bar(last, text)):
            words = text[max(0, earlier.at - 4 * _REACH) : chain.at]
            is_augmented = has_bar(last, text) or bool(re.search(rf"(?i)\b{cue_pattern('augmented')}\b", words))
            found = system(None, last, earlier.signs[-1].start, is_augmented=is_augmented)
            return None if names_in(last.usual) else found
        if (earlier.is_lone or is_zero) and not key_of(before.usual) and names & names_in(before.usual):
            return system(before, last, earlier.signs[-1].start)
    is_near = alone and alone[-1].firm and chain.at - alone[-1].side.span.end < _REACH
    return system(None, alone[-1].side, alone[-1].at) if is_near else None


def _in_scalars(chain: Chain, matrix: Expr, names: frozenset[str], premises: Premises, text: str) -> Solves | None:
    """The last run of equations, if it has one for each row of a matrix."""
    count = len(matrix.bare.rows) if isinstance(matrix.bare, Matrix) else len(matrix.children)
    run: list[Chain] = []
    for earlier in _recent(premises):
        is_scalar = all(earlier.trees) and not any(map(_has_matrix, earlier.sides))
        is_equation = is_scalar and earlier.is_lone and all(sign.text in CLAIMS for sign in earlier.signs)
        if is_equation and not earlier.is_datum and (not names or names & names_in(*earlier.trees)):
            run.insert(0, earlier)
        elif run:
            break
        if len(run) == count:
            break
    if len(run) < max(count, 2) or not any(isinstance(tree, Sum) for each in run for tree in each.trees):
        return None
    equations = tuple((each.sides[0], each.sides[-1]) for each in run)
    return Solves(equations, run[-1].at, _doubts(chain, run[-1].sides[-1].span.end, text))
