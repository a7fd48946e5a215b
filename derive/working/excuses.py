"""What the form and the place of a link offer as an excuse, should its sides differ."""

from collections.abc import Iterable, Iterator

from derive.language import Reason
from derive.notation.tree import (
    Apply,
    Brackets,
    Calculus,
    Call,
    Constant,
    Expr,
    Integral,
    Limit,
    Measure,
    Name,
    Number,
    Power,
    Product,
    Series,
    Vector,
    name_of,
)
from derive.working.chains import Chain
from derive.working.forms import key_of, names_in, nodes_of, shape_of
from derive.working.premises import INNER_PRODUCT, Facts
from derive.working.printed import printed
from derive.working.roles import Excuse, When

_HALF_READ = Reason("excuses.half_read")


def excuses_of_rewriting(chain: Chain, index: int, facts: Facts) -> Iterator[Excuse]:
    """The first that covers a mismatch is the one that counts."""
    left, right = chain.trees[index : index + 2]
    yield from excuses_in_words(chain)
    if chain.doubtful:
        yield Excuse(When.ALWAYS if index in (0, len(chain.signs) - 1) else When.DATA, _HALF_READ)
    if chain.cues.conditional:
        yield Excuse(When.FORMULAS, Reason("excuses.conditional"))
    yield from _other_algebra(chain, index)
    yield from own_inner_product((left, right), facts)
    if index == 0 and left in facts:
        yield Excuse(When.ALWAYS, Reason("excuses.new_value_of_quantity"))
    is_zero = isinstance(right, Number) and right.value == 0
    if is_zero and index and (head := chain.trees[0]) and name_of(head).endswith("'"):
        yield Excuse(When.DATA, Reason("excuses.condition"))  # f'(x) = 2x - 6 = 0
    if chain.is_lone and (chain.qualified or is_zero or (chain.inline and not isinstance(right, Measure))):
        yield Excuse(When.DATA, Reason("excuses.condition"), is_weak=True)
    if not key_of(chain.trees[0]):
        yield Excuse(When.SOLUTION, Reason("excuses.new_equation"))
    if (key := key_of(right)) and key not in nodes_of(left):
        yield Excuse(When.DATA, Reason("excuses.new_value_of_name"))
    if chain.cues.supposes or (chain.cues.value and _is_new_number(chain.cues.value, facts)):
        yield Excuse(When.DATA, Reason("excuses.changed_data"), is_weak=True)


def excuses_in_words(chain: Chain) -> Iterator[Excuse]:
    """The writer says that the line is false, rounded or a mere convention."""
    if chain.cues.is_rejected:
        yield Excuse(When.ALWAYS)
    if chain.cues.is_rounded_on_purpose:
        yield Excuse(When.ROUNDED)
    if chain.cues.is_convention:
        yield Excuse(When.ALWAYS, Reason("excuses.convention"))
    yield from _other_calculus(chain)


def excuses_of_identity(chain: Chain, premises: Iterable[Chain]) -> Iterator[Excuse]:
    """The `premises` are the equations that the writer has supposed."""
    yield from _other_calculus(chain)
    if chain.cues.conditional and not chain.has_range_only:
        yield Excuse(When.FORMULAS, Reason("excuses.conditional"))
    names = {each for name in names_in(*chain.trees) for each in (name, name.rstrip("'"))}
    if any(_tied_by(each) & names for each in premises):
        yield Excuse(When.FORMULAS, Reason("excuses.earlier_equation"))


def _tied_by(premise: Chain) -> frozenset[str]:
    """The definition of a function says nothing of its parameters."""
    key = key_of(premise.trees[0])
    return frozenset({key.name}) if isinstance(key, Apply) else names_in(*premise.trees)


def _other_calculus(chain: Chain) -> Iterator[Excuse]:
    if chain.cues.is_regularised and any(isinstance(node, Integral | Series) for node in nodes_of(*chain.trees)):
        yield Excuse(When.ALWAYS, Reason("excuses.regularised"))
    if chain.cues.is_one_sided and any(isinstance(node, Limit) and not node.side for node in nodes_of(*chain.trees)):
        yield Excuse(When.ALWAYS, Reason("excuses.side_in_words"))


def own_inner_product(sides: tuple[Expr | None, ...], facts: Facts) -> Iterator[Excuse]:
    if INNER_PRODUCT in facts and any(isinstance(each, Call) and each.function == "inner" for each in nodes_of(*sides)):
        yield Excuse(When.ALWAYS, Reason("excuses.own_inner_product"))


def _other_algebra(chain: Chain, index: int) -> Iterator[Excuse]:
    """Why the `=` may not be that of two numbers, or not hold for all of them."""
    left, right = sides = chain.trees[index : index + 2]
    if any(map(_is_indeterminate, sides)) and any(isinstance(node, Limit) for node in nodes_of(*chain.trees)):
        yield Excuse(When.ALWAYS, Reason("excuses.indeterminate"))
    if _is_remainder(right) and not any(map(_is_remainder, nodes_of(left))):
        yield Excuse(When.ALWAYS, Reason("excuses.congruence"))
    if isinstance(left, Product) and _is_value_at_a_point(*left.factors):
        yield Excuse(When.ALWAYS)
    if left == Constant("π") or (chain.is_lone and right == Constant("π")):
        yield Excuse(When.NEAR, Reason("excuses.adopted_value"))
    if chain.is_lone and chain.signs[index].text == "=" and _may_be_unknown_e(left, right):
        yield Excuse(When.ALWAYS, Reason("excuses.equation_for", name="e"))
    if shape_of(left) == shape_of(right) and not isinstance(chain.trees[0], Name):
        yield Excuse(When.FORMULAS, Reason("excuses.constraint"))
    is_indefinite = any(isinstance(node, Integral) and not node.bounds for node in nodes_of(left))
    if index and is_indefinite and key_of(chain.trees[0]) in set(nodes_of(right)) - set(nodes_of(left)):
        yield Excuse(When.ALWAYS)  # Integration by parts has led back to the integral itself.
    if index == 0 and isinstance(left, Name):
        yield Excuse(When.FORMULAS, Reason("excuses.equation_for", name=left.text))
    if isinstance(left, Vector) and chain.listed and all(map(key_of, left.entries)):
        yield Excuse(When.ALWAYS)  # It lists several solutions.
    if isinstance(left, Vector) and isinstance(right, Vector) and _are_no_vectors(chain, left):
        yield Excuse(When.ALWAYS, Reason("excuses.other_tuples"))
    if all(any(map(_may_be_cross, nodes_of(side))) for side in sides):
        yield Excuse(When.FORMULAS, Reason("excuses.cross_product"))


def _may_be_unknown_e(*sides: Expr | None) -> bool:
    """`4e = 9` has neither a power, a function nor a decimal to show that e is the constant."""
    nodes = list(nodes_of(*sides))
    is_plain = not any(
        isinstance(node, Power | Call | Calculus) or (isinstance(node, Number) and node.decimals) for node in nodes
    )
    return is_plain and Constant("e") in nodes


def _is_new_number(text: str, facts: Facts) -> bool:
    nodes = nodes_of(*(fact.side.usual for fact in facts.values()))
    return not any(isinstance(node, Number) and node.text == text for node in nodes)


def _is_value_at_a_point(head: Expr, *rest: Expr) -> bool:
    """`W(f, g)(0)` is no product."""
    is_operator = isinstance(head, Apply) and len(head.arguments) > 1
    return is_operator and len(rest) == 1 and isinstance(rest[0], Brackets) and not names_in(rest[0])


def _is_remainder(tree: Expr | None) -> bool:
    return isinstance(tree, Call) and tree.function == "mod"


def _are_no_vectors(chain: Chain, left: Vector) -> bool:
    """Two bare tuples may be one point in two systems, or the steps of Euclid's algorithm."""
    is_bare = all(printed(each) or Constant("π") in each.walk() for each in left.entries)
    return (is_bare and not any(isinstance(node, Call) for node in left.walk())) or any(map(printed, chain.trees))


def _may_be_cross(node: Expr) -> bool:
    return isinstance(node, Product) and node.cross and all(isinstance(part, Name) for part in node.factors)


def _is_indeterminate(tree: Expr | None) -> bool:
    """`0/0`, `∞ - ∞`, `1^∞` and their like."""
    leaves = [node for node in nodes_of(tree) if not node.children]
    return len(leaves) == 2 and all(
        isinstance(leaf, Number | Constant) and leaf.text in ("0", "1", "∞") for leaf in leaves
    )
