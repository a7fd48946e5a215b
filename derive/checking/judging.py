"""Which links of a chain define, which state an equation, and which make a claim."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from derive.checking.chain import Chain
from derive.checking.claim import free_names
from derive.checking.consequences import consequence
from derive.checking.links import GIVEN, Outcome, Pair, undecided
from derive.checking.roles import is_label, is_printed, key_of, names_in, parameters_of
from derive.checking.watchdog import watched
from derive.errors import OutOfTime
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Measure, Node, Number
from derive.proof.verdict import Verdict
from derive.runtime.budget import CLAIM_SECONDS

ALGEBRA_FAILED = "the algebra failed on it"
# sympy answers an odd formula with any of these, which must not cost the rest of the file.
_SYMPY_FAILURES = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
_LINK_SECONDS = 2 * CLAIM_SECONDS
_BRACKETED = "the slip is in the side between them alone: the sides before and after it agree"


def judge_link(chain: Chain, index: int) -> Outcome:
    """The outcome of the link whose sign has this index. Both its sides must be readable."""
    return _guarded(partial(_judge, chain, index))


def _guarded(judge: Callable[[], Outcome]) -> Outcome:
    try:
        return watched(judge, _LINK_SECONDS)
    except OutOfTime as error:
        return undecided(str(error))
    except _SYMPY_FAILURES as failure:
        return undecided(f"{ALGEBRA_FAILED}: {type(failure).__name__}")


def _judge(chain: Chain, index: int) -> Outcome:
    pair = _pair(chain, index, rewriting=not chain.is_lone and not chain.qualified)
    if chain.identities:
        return pair.judged()
    if index == 0 and (chain.arrow or chain.cues.infers) and (outcome := consequence(chain, pair, in_earnest=True)):
        return outcome
    if _is_defined_by(chain, pair.left, pair.right):
        return _definition(chain, pair, index)
    outcome = pair.judged()
    if outcome.is_refuted:
        if not (doubt := _doubt(chain, pair, outcome)):
            return _located(chain, pair, index, outcome)
        outcome = outcome.doubted(doubt)
    sides = (pair.left.usual, pair.right.usual)
    if outcome.judgement.verdict is not Verdict.UNDECIDED or not any(_is_open(side) for side in sides):
        return outcome
    if chain.is_lone and (follows := consequence(chain, pair, in_earnest=False)):
        return follows
    if outcome.is_suspect:
        is_new_value = pair.left.usual in chain.scope.facts and index == 0
        is_equation = is_new_value or (chain.is_lone and (bool(outcome.uses) or chain.cues.conditional))
    else:
        key = key_of(sides[1])
        is_named = key is not None and key not in chain.scope.facts and key.text not in names_in(sides[0])
        is_equation = not _is_unfinished(pair, outcome) and (
            chain.is_lone or is_named or (not index and is_label(sides[0]))
        )
    if not is_equation:
        return outcome
    return (
        undecided(f"it is not shown to follow; {outcome.judgement.message}") if chain.arrow and chain.is_lone else GIVEN
    )


def has_misread_name(chain: Chain) -> bool:
    """Whether the letters that open a chain are a new name, as `RL = 20 dB` is even after R and L have values."""
    if len(chain.sides) < 2 or chain.identities or len(chain.sides[0].tokens) != 1:
        return False
    head, value = (side.usual for side in chain.sides[:2])
    if head is None or value is None or head.kind != "*" or names_in(head) - {key.text for key in chain.scope.facts}:
        return False
    outcome = _guarded(_pair(chain, 0, rewriting=False).judged)
    is_product = isinstance(value, Measure) and value.unit and not value.unit.kind
    return outcome.is_refuted and not (is_product and not outcome.judgement.message.startswith("unlike"))


def _pair(chain: Chain, index: int, *, rewriting: bool) -> Pair:
    is_difference = any(token.text.startswith(("Δ", "δ", "d", "Delta")) for token in chain.sides[0].tokens[:1])
    left, right = chain.sides[index : index + 2]
    approximate = chain.signs[index].text != "="
    return Pair(left, right, chain.scope, approximate, rewriting, chain.units, chain.identities, is_difference)


def _is_open(tree: Node | None) -> bool:
    """Whether it has a symbol besides the variables of its sums and integrals."""
    return tree is not None and (bool(free_names(tree, {}, Reading())) or any(n.kind == "apply" for n in tree.walk()))


def _is_unfinished(pair: Pair, outcome: Outcome) -> bool:
    """Undecided because an operation could not be carried out, and not because it ties unknowns together."""
    message = outcome.judgement.message
    return message.startswith(("no ", "too few")) or (pair.approximate and "approximation" in message)


def _doubt(chain: Chain, pair: Pair, outcome: Outcome) -> str:
    """Why the place of a link may excuse its mismatch."""
    if chain.doubtful and (pair.left is chain.sides[0] or pair.right is chain.sides[-1] or outcome.uses):
        return "the words beside it may be part of the formula"
    right, facts = pair.right.usual, chain.scope.facts
    if chain.cues.conditional and outcome.judgement.witness:
        return "it is stated under a condition"
    if any(_is_indeterminate(side.usual) for side in (pair.left, pair.right)) and _has_limit(chain):
        return "it may name the indeterminate form of a limit"
    if pair.left.usual in facts and pair.left is chain.sides[0]:
        return "it may give the quantity a new value"
    if doubt := _other_algebra(chain, pair, outcome):
        return doubt
    if not outcome.uses:
        return ""
    is_zero = isinstance(right, Number) and right.value == 0
    if chain.is_lone and (chain.qualified or is_zero or (chain.inline and not isinstance(right, Measure))):
        return "it may state a condition"
    if key_of(right) is not None:
        return "it may give the name a new value"
    is_new = chain.cues.value and all(
        node.text != chain.cues.value for node in _nodes([f.side for f in facts.values()])
    )
    return "the words before it may change the data" if chain.cues.supposes or is_new else ""


def _other_algebra(chain: Chain, pair: Pair, outcome: Outcome) -> str:
    """Why the `=` may not be that of two numbers, or not hold for all of them."""
    left, right = pair.left.usual, pair.right.usual
    if right and right.kind == "call" and right.text == "mod" and all(n.text != "mod" for n in _nodes([pair.left])):
        return "it may be a congruence"
    if not outcome.judgement.witness:
        return ""
    if pair.left is chain.sides[0] and left and left.kind == "name":
        return f"it may be an equation for {left.text}"
    if all(any(_may_be_cross(node) for node in _nodes([side])) for side in (pair.left, pair.right)):
        return "× may be a cross product"
    earlier = chain.sides[: chain.sides.index(pair.left)]
    integrals = [side for side in earlier if any(n.kind == "integral" and len(n.args) == 2 for n in _nodes([side]))]
    if integrals and all(
        replace(pair, left=integrals[0], right=side).judged().stands for side in (pair.left, pair.right)
    ):
        return "antiderivatives may differ by a constant"
    return ""


def _may_be_cross(node: Node) -> bool:
    return node.text == "×" and all(part.kind == "name" for part in node.args)


def _is_indeterminate(tree: Node | None) -> bool:
    """`0/0`, `∞ - ∞`, `1^∞` and their like."""
    leaves = [node.text for node in tree.walk() if not node.args] if tree else []
    return len(leaves) == 2 and set(leaves) <= {"0", "1", "∞"}


def _has_limit(chain: Chain) -> bool:
    return any(node.kind == "limit" for node in _nodes(chain.sides))


def _nodes(sides: list[Side]) -> list[Node]:
    return [node for side in sides if side.usual for node in side.usual.walk()]


def _located(chain: Chain, pair: Pair, index: int, outcome: Outcome) -> Outcome:
    """In a = b = c with only b mistyped both links are false, but there is one slip."""
    is_second = index > 0 and chain.outcomes.get(index - 1, GIVEN).is_refuted
    if is_second and replace(pair, left=chain.sides[index - 1]).judged().stands:
        return replace(outcome, judgement=replace(outcome.judgement, slip=_BRACKETED))
    return outcome


def _is_defined_by(chain: Chain, left: Side, right: Side) -> bool:
    """Whether the left side only names the right."""
    key, facts = key_of(left.usual), chain.scope.facts
    if key is None or key.text in names_in(right.usual):
        return False
    if key in facts and any(key_of(side.usual) is None for side in chain.sides[: chain.sides.index(left)]):
        return False
    unprimed = replace(key, **{{"apply": "name", "indexed": "index"}.get(key.kind, "text"): key.text.rstrip("'")})
    is_derivative = (
        unprimed != key
        and unprimed in facts
        and (key.kind == "apply" or names_in(facts[unprimed].side.usual) & {"x", "t"})
    )
    has_arguments = key.kind == "apply" and key in facts and facts[key].parameters != parameters_of(left.usual)
    return not is_derivative and not has_arguments


def _definition(chain: Chain, pair: Pair, index: int) -> Outcome:
    """A definition is no claim, unless it goes on from the line above or the document had fixed its name."""
    key, facts = key_of(pair.left.usual), chain.scope.facts
    fact, new = facts.get(key) if key else None, pair.right.usual
    is_last = index + 1 == len(chain.signs)
    if fact is None or chain.qualified:
        return (consequence(chain, pair, in_earnest=False) if index == 0 and is_last else None) or GIVEN
    old = fact.side.usual
    if old == new or (is_printed(old) and is_printed(new)):
        return GIVEN
    goes_on = chain.goes_on and chain.before is not None and fact.side in chain.before.sides
    if not goes_on and any(free_names(tree, facts, Reading()) for tree in (old, new) if tree):
        return GIVEN
    is_rewritten = goes_on and bool(names_in(new)) and names_in(old) == names_in(new)
    outcome = replace(pair, left=fact.side, rewriting=is_rewritten).judged()
    outcome = replace(outcome, uses=tuple(sorted({fact.line, *outcome.uses})))
    if outcome.stands:
        return outcome
    if not (outcome.is_refuted and goes_on and fact.firm) or is_printed(old):
        return GIVEN
    is_worked_out = is_last if is_printed(new) else bool(names_in(old)) and not names_in(new)
    return outcome if is_worked_out else outcome.doubted("it may be a new equation")
