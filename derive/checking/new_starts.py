"""Why a line that looks like a step or a rewriting may start something new: an equation, a case or an example."""

from collections.abc import Iterator, Sequence

from derive.checking.claims.outcome import Outcome
from derive.checking.grounds import Grounds
from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.tree import (
    ONE,
    Apply,
    Call,
    Derivative,
    Expr,
    Integral,
    Name,
    Number,
    Power,
    Product,
    Sum,
    name_of,
)
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import is_number, is_result, key_of, names_in, nodes_of, shape_of
from derive.working.misreading import COUNTERS
from derive.working.printed import printed
from derive.working.roles import (
    InequalityStep,
    When,
)
from derive.working.statements import Statement
from derive.working.stepping import NEW_EQUATION
from derive.working.variants import can_be_simplified

_RECENT = 6  # chains
_EARLIER_EQUATION = Reason("excuses.earlier_equation")


def doubts_of_rewriting(statement: Statement, earlier: Sequence[Chain]) -> Iterator[Reason]:
    """Its sides may be those of an equation."""
    left, right = statement.left.usual, statement.right.usual
    equations = [each for each in earlier if each.is_lone and not key_of(each.trees[0])]
    if isinstance(left, Power) and isinstance(left.base, Name) and any(_is_lower(each, left) for each in equations):
        yield _EARLIER_EQUATION  # α⁴ = 3α³ + α after α³ = 3α² + 1
    is_posed = statement.chain.lead in (Lead.ADJACENT, Lead.NEUTRAL) and _has_function_and_slope(left)
    if statement.chain.is_lone and (is_posed or _is_set_to_zero(statement.chain, earlier)):
        yield NEW_EQUATION
    is_put_in = any(each.trees[-1] == right and len(names_in(each.trees[0])) > 1 for each in equations)
    if statement.chain.is_lone and names_in(left) and printed(right) and is_put_in:
        yield NEW_EQUATION  # The unknown cancels, as where a line misses a plane.
    if isinstance(left, Sum) and names_in(left) and shape_of(left) == shape_of(right) and not can_be_simplified(left):
        numbers = ([node for node in nodes_of(side) if isinstance(node, Number)] for side in (left, right))
        if len(names_in(left)) == 1 and all(one != other for one, other in zip(*numbers, strict=True)):
            yield NEW_EQUATION  # y = 2x - 1 = 5x + 3 is where two lines meet.


def _is_set_to_zero(chain: Chain, earlier: Sequence[Chain]) -> bool:
    """`0 = 4t - 6` after a line that ends in `4t - 6`, whatever value t had before."""
    formula = [tree for tree in chain.trees if not (isinstance(tree, Number) and tree.value == 0)]
    return len(formula) == 1 and bool(names_in(*formula)) and [each.trees[-1] for each in earlier[-1:]] == formula


def _is_lower(equation: Chain, power: Power) -> bool:
    head = equation.trees[0]
    is_alike = isinstance(head, Power) and head.base == power.base and head != power
    return is_alike and names_in(equation.trees[-1]) == names_in(power)


def doubts_of_step(statement: Statement, grounds: Grounds, *, is_algebra: bool) -> Iterator[Reason]:
    """It may rest on something else than the lines that it was held against."""
    chain, used, above = statement.chain, grounds.used, grounds.earlier[-1]
    left, right = statement.left.usual, statement.right.usual
    names = names_in(left, right)
    known = names_in(*(side.usual for side in grounds.sides), *(tree for each in used for tree in each.trees))
    if is_algebra and any(isinstance(node, Apply) and node.name not in known for node in nodes_of(left, right)):
        yield NEW_EQUATION
    passed_by = (each for each in grounds.earlier[-_RECENT:] if (each.qualified or each.doubtful) and each not in used)
    if is_algebra and len(used) > 1 and len(names) > 1 and any(names_in(*each.trees) == names for each in passed_by):
        yield _EARLIER_EQUATION
    stated = (each for each in grounds.earlier[-_RECENT:] if not each.is_lone and each not in used)
    if is_algebra and any((each.trees[0], each.trees[-1]) == (left, right) for each in stated):
        yield _EARLIER_EQUATION  # It gives the ends of an earlier chain.
    is_other_case = chain.arrow and above.is_datum and names_in(above.trees[0]).isdisjoint(names)
    if is_other_case and any(each.is_datum and each.trees[0] == left for each in used):
        yield Reason("excuses.other_datum")  # n = 0 ⇒ k = 1, and then n = 1 ⇒ k = 2
    is_beside = any(each.inline and not each.is_datum and key_of(each.trees[0]) for each in used if each is above)
    if chain.cues.is_added and chain.lead is Lead.WORKED and is_beside and isinstance(left, Name) and names_in(right):
        yield NEW_EQUATION  # "Substitute a = 2c and b = 3c" names what is put in.
    if chain.inline and chain.lead is Lead.NEUTRAL and isinstance(left, Name) and isinstance(right, Name):
        yield NEW_EQUATION  # One small change turns almost anything into y = x.


def doubts_of_list(statement: Statement, mismatch: Outcome, grounds: Grounds, *, is_calculus: bool) -> Iterator[Reason]:
    """It may be the next of several examples."""
    chain, above = statement.chain, grounds.earlier[-1]
    if chain.listed and above.listed and above.trees[:2] == chain.trees[:2]:
        yield Reason("excuses.one_of_the_data")  # n = 0, ±1, ±2 is a range.
    if statement.index or chain.lead.is_drawn:
        return
    if above.arrow and any(_is_counterpart(each, chain, grounds) for each in grounds.earlier[-_RECENT:-1]):
        yield NEW_EQUATION  # The row above was worked out from one like it.
    if not chain.arrow and above.trees[0] == chain.trees[0] and _is_other_integral(above, chain):
        yield NEW_EQUATION
    are_conditions = _is_condition(chain) and _is_condition(above) and chain.trees[1] != above.trees[1]
    if (are_conditions and mismatch.conflict is When.INDEPENDENT) or (
        is_calculus and _is_differential_equation(chain, grounds)
    ):
        yield NEW_EQUATION
    if not mismatch.is_near_miss and (
        _is_unlike_sibling(chain, grounds) or (is_calculus and _starts_anew(chain, grounds))
    ):
        yield NEW_EQUATION


def _is_other_integral(first: Chain, second: Chain) -> bool:
    """Both only pose an integral over one range, and the first integrand is a power that needs no rewriting."""
    one, other = first.trees[-1], second.trees[-1]
    if not (first.is_lone and second.is_lone and isinstance(one, Integral) and isinstance(other, Integral)):
        return False
    factors = [each for each in (one.body.factors if isinstance(one.body, Product) else [one.body]) if each != ONE]
    bases = [each.base if isinstance(each, Power) and is_number(each.exponent) else each for each in factors]
    return (one.variable, one.bounds) == (other.variable, other.bounds) and bases == [one.variable]


def _is_counterpart(law: Chain, chain: Chain, grounds: Grounds) -> bool:
    """It follows from nothing, and is written like the chain but for its letters and numbers."""
    one, other = (list(map(type, nodes_of(*each.trees))) for each in (law, chain))
    return one == other and not key_of(law.trees[0]) and grounds.has_verdict(law.at, Verdict.GIVEN)


def _is_differential_equation(chain: Chain, grounds: Grounds) -> bool:
    """y' = -2y after a formula for y. After a relation in x and y it would be the implicit derivative."""
    head = name_of(chain.trees[0]) if chain.trees[0] else ""
    is_explicit = all(key_of(each.trees[0]) for each in grounds.used)
    is_solved = head.endswith("'") and head.rstrip("'") in names_in(chain.trees[1])
    return is_explicit and chain.is_lone and (is_solved or _has_function_and_slope(chain.trees[0]))


def _has_function_and_slope(side: Expr | None) -> bool:
    """In different terms, as `y' + 2y` has."""
    terms = side.terms if isinstance(side, Sum) else ()
    slopes = [
        {name_of(node.body) for node in term.walk() if isinstance(node, Derivative)}
        | {name.rstrip("'") for name in names_in(term) if name.endswith("'")}
        for term in terms
    ]
    plain = (names_in(term) for term, own in zip(terms, slopes, strict=True) if not own)
    return not set().union(*slopes).isdisjoint(name for names in plain for name in names)


def _siblings(chain: Chain, grounds: Grounds) -> list[Chain]:
    """The formulas for the same name just before it, which follow from nothing and which it was held against."""
    alike = (each for each in grounds.earlier[-3:] if each.trees[0] == chain.trees[0] and not each.is_datum)
    return [each for each in alike if each in grounds.used and grounds.has_verdict(each.at, Verdict.GIVEN)]


def _is_unlike_sibling(chain: Chain, grounds: Grounds) -> bool:
    kinds = {_is_periodic(each.trees[1]) for each in (chain, *_siblings(chain, grounds))}
    return len(kinds) > 1 and not is_number(chain.trees[1])


def _starts_anew(chain: Chain, grounds: Grounds) -> bool:
    """It goes back to a name whose formula has had its conclusion, or the words set it apart."""
    above = grounds.earlier[-1]
    is_next_row = any(
        each.trees[0] == chain.trees[0] != above.trees[0] and not each.arrow for each in grounds.earlier[-2:]
    )
    is_apart = chain.lead is Lead.OTHER_CASE and above not in grounds.used
    return (
        is_apart or (is_next_row and bool(above.arrow)) or any(each is not above for each in _siblings(chain, grounds))
    )


def _is_condition(chain: Chain) -> bool:
    return chain.is_lone and len(names_in(chain.trees[0])) > 1 and is_result(chain.trees[-1])


def _is_periodic(tree: Expr | None) -> bool:
    calls = (node for node in nodes_of(tree) if isinstance(node, Call) and names_in(node) & {"x", "t"})
    return any(each.function in ("sin", "cos", "tan") for each in calls)


def doubts_of_inequality(statement: Statement, role: InequalityStep) -> Iterator[Reason]:
    before, chain = role.above.chains[-1], statement.chain
    names = names_in(*chain.trees, *before.trees)
    is_next_whole = names <= COUNTERS and before.signs[-1].text + statement.sign.text in ("<≤", ">≥")
    takes_root = any(isinstance(node, Call) and node.function == "sqrt" for node in nodes_of(*chain.trees))
    if is_next_whole or (takes_root and names <= {"n", "N"}):
        yield Reason("doubts.whole_numbers")
    is_bound = len(before.sides) == 2 and key_of(before.trees[0]) and printed(before.trees[1])
    if is_bound and not chain.arrow and all(map(names_in, chain.trees)):
        yield Reason("excuses.condition")  # a > 0 is the range of a, and no step towards a² + 2a ≥ a³.
    if len(names) > 2 and len(chain.sides) > 2 and not chain.arrow:
        yield _EARLIER_EQUATION  # An estimate draws on several earlier ones.
