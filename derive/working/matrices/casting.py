"""The roles that vectors and matrices add to those of a link."""

from itertools import pairwise

from derive.notation.chains import Side
from derive.notation.row_operations import IMPLIED
from derive.notation.tokens.scanner import Token, joined
from derive.notation.tree import Expr, Matrix, Name, Number, Quotient, name_of, without_minus
from derive.notation.vectors import is_marked, mentions_vector
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in
from derive.working.matrices.abbreviations import Speller
from derive.working.matrices.customs import customary
from derive.working.matrices.eigenpairs import eigen_role, shifted_role
from derive.working.matrices.systems import has_bar, system_role
from derive.working.operating import excuses_of_operation
from derive.working.premises import Premises
from derive.working.printed import printed
from derive.working.roles import Excuse, Operation, Reduction, Rewriting, Role, When

_NEAR = 160  # characters
_WORKED_OUT = 1500  # characters


def is_reduction(sign: Token, left: Side, right: Side) -> bool:
    """Whether `∼` leads to a matrix from another."""
    is_matrix = right.usual is not None and isinstance(right.usual.bare, Matrix)
    return sign.text == "∼" and is_matrix and left.is_vector


def implied_sign(above: Side, tokens: list[Token]) -> Token | None:
    """The `∼` between two matrices that are displayed in turn, with a few words between them at most."""
    if not (above.tokens and _wide(above.usual)) or tokens[0].start - above.span.end > _NEAR:
        return None
    ends = [at for at, token in enumerate(tokens) if token.text == "\\end"]
    is_alone = len(ends) == 1 and joined(tokens[ends[0] + 2 :]) in ("", ")", "]") and "vmatrix" not in joined(tokens)
    is_alike = len({sum(token.text == "&" for token in each) for each in (above.tokens, tokens)}) == 1
    sign = Token("sign", "∼", tokens[0].start, tokens[0].start)
    return sign._replace(note=(sign._replace(text=IMPLIED),)) if is_alone and is_alike else None


def is_next_matrix(above: Side, below: Side) -> bool:
    """Whether two matrices, with the working of a row operation between them, differ in just one row."""
    one, other = _wide(above.usual), _wide(below.usual)
    if not (one and other and len(one.rows) == len(other.rows)) or below.span.start - above.span.end > _WORKED_OUT:
        return False
    return sum(first != second for first, second in zip(one.rows, other.rows, strict=True)) == 1


def with_matrices(roles: tuple[Role, ...], chain: Chain, index: int, premises: Premises, text: str) -> tuple[Role, ...]:
    """`text` is that of the document, whose words may say what is meant."""
    if _equals_reduces(chain, index, text):
        return (Reduction(tuple(excuses_in_words(chain))), Rewriting(True, (Excuse(When.ALWAYS),)))
    found = (system_role(chain, index, premises, text), eigen_role(chain, index, premises, text))
    shifted = shifted_role(chain, premises, text) if index == 0 else None
    spelt = _spelt_out(chain, index, premises)
    return (*filter(None, (*found, shifted, spelt)), *customary(chain, index, premises.facts, text), *roles)


def _spelt_out(chain: Chain, index: int, premises: Premises) -> Operation | None:
    """The operation that a left side is, once its abbreviations are spelt out."""
    left, right = chain.trees[index : index + 2]
    if not (left and right and names_in(left)) or isinstance(left, Name) or chain.signs[index].text not in CLAIMS:
        return None
    vectors = frozenset(name_of(key) for key, fact in premises.facts.items() if fact.side.is_vector)
    if key_of(right) or not (vectors or chain.sides[index + 1].is_vector or mentions_vector(left, ())):
        return None
    if not vectors.isdisjoint(names_in(right)) or any(map(is_marked, names_in(right))):
        return None
    if chain.is_lone and isinstance(right, Number) and not right.value:
        return None  # It may be a condition.
    speller = Speller(chain, left, premises, vectors)
    if (tree := speller.spelt(left)) == left:
        return None
    excuses = tuple(excuses_of_operation(chain, index, tree, premises.facts))
    return Operation(chain.sides[index].reading_as(tree), excuses, lines=tuple(speller.lines))


def _equals_reduces(chain: Chain, index: int, text: str) -> bool:
    """Some writers join the matrices of a reduction by `=`. A bar shows that, and so do zeros where numbers were."""
    left, right = map(_wide, chain.trees[index : index + 2])
    if not (left and right and chain.signs[index].text == "=" and len(left.rows[0]) == len(right.rows[0])):
        return False
    if all(has_bar(side, text) for side in chain.sides[index : index + 2]):
        return True
    pairs = pairwise(map(_wide, chain.trees))
    return all(map(_is_bare, left.children)) and any(one and other and _clears(one, other) for one, other in pairs)


def _wide(tree: Expr | None) -> Matrix | None:
    bare = tree.bare if tree else None
    return bare if isinstance(bare, Matrix) and bare.rows[1:] and bare.rows[0][1:] else None


def _is_bare(entry: Expr) -> bool:
    size = without_minus(entry)
    return bool(printed(entry)) or (isinstance(size, Quotient) and all(map(printed, size.children)))


def _clears(left: Matrix, right: Matrix) -> bool:
    """Whether two matrices of plain numbers share a row, and the second has more zeros."""
    before, after = (
        sum(isinstance(each, Number) and not each.value for each in side.children) for side in (left, right)
    )
    return after > before and all(map(_is_bare, left.children)) and not set(left.rows).isdisjoint(right.rows)
