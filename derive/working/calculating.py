"""Which links may follow from earlier lines by calculus. It looks at their forms only, and must be quick."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from derive.documents.document import Document
from derive.documents.leads import Lead
from derive.documents.topics import Topic, extreme_of, topics_of
from derive.language import cue_words
from derive.notation.letters import COORDINATES
from derive.notation.tree import Apply, Cases, Derivative, Expr, Integral, Name, Number, Power, name_of
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_number, names_in, nodes_of, parameters_of
from derive.working.fractions import are_fractions_in_s, is_decomposition, open_numerators
from derive.working.indexing import has_indexed_sum
from derive.working.lines import Line
from derive.working.premises import Facts, Premises, Range, without_primes
from derive.working.ranging import interval_after
from derive.working.rates import OPERATOR_D, as_value, is_label_prime, mention_of, mentions_in
from derive.working.roles import Calculation, Consequence, Rewriting, Role
from derive.working.terms import is_recurrence, term_of
from derive.working.unbroken import Unbroken

_DIFFERENTIAL = re.compile(r"d[^\W\d_]?")
_SUBSTITUTED = re.compile(r"d?[tuvwxz]'?")
_CONSTANT = re.compile(r"[ABCcKk](_\d)?")
_PARTIAL = re.compile(r"[fghuwzφFLMNPQ]_[xytλ]+|\w_(xx|yy|tt)")


def with_calculation(
    roles: tuple[Role, ...],
    chain: Chain,
    index: int,
    line: Line,
    premises: Premises,
    unbroken: Unbroken,
    document: Document,
) -> tuple[Role, ...]:
    """It goes after a rewriting, which needs fewer premises, but before an asserted step, which ends the search."""
    if any((fact := premises.facts.get(Name(name))) and fact.is_datum for name in variables_of(chain, index)):
        roles = tuple(each for each in roles if not isinstance(each, Consequence))  # It would hold at that value only.
    chains = (chain, *line.chains, *(each for before in premises.lines for each in before.chains))
    is_about_formula = _is_about_a_formula(chain.trees[0], premises.facts) or _is_term(chain.trees[0], chains)
    is_about_formula |= bool(index) and bool(names_in(chain.trees[index]) & _homogeneous_parts(chain.trees[0]))
    is_about_formula |= any(isinstance(node, Integral) for node in nodes_of(*_last(line, premises, chain)))
    is_about_formula |= _has_own_work(chain)
    lost = [each for before in unbroken.lost_lines(premises, chain.at) for each in before.chains]
    goes_back = any(_may_go_on_from(each, chain) for each in lost)
    if not (is_about_formula or goes_back or any(map(_has_calculus, chains))):
        return roles
    text, start = document.text, (chain.sides[0].tokens or chain.signs)[0].start
    extreme = extreme_of(text, start, _end(chain))
    topics = topics_of(text, start) | extreme
    if chain.lead is Lead.ASSERTED or (chain.lead is Lead.ADJACENT and "\n" in text[text.rfind("=", 0, start) : start]):
        topics &= ~(Topic.POSED | Topic.TRIAL)  # Those words were for the line above.
    is_extreme = extreme or any(
        name.rpartition("_")[2] in cue_words("extreme_index") for name in names_in(chain.trees[0])
    )
    intervals = tuple(_intervals(chains, document)) if is_extreme else ()
    role = Calculation(line, topics, tuple(excuses_in_words(chain)), intervals)
    if goes_back:
        role = replace(role, unbroken=unbroken.premises(premises, chain.at), part=unbroken.part)
    if isinstance(roles[0], Consequence) and roles[0].asserted:
        return (role, *roles)
    place = isinstance(roles[0], Rewriting)
    return (*roles[:place], role, *roles[place:])


def is_substitution(chain: Chain, last: Chain | None) -> bool:
    """Whether it is the `u = x` or `dv = cos x dx` of a sentence after an integral, from which the next row goes on."""
    head = "".join(token.text for token in chain.sides[0].tokens)
    if not (last and chain.inline and _SUBSTITUTED.fullmatch(head)):
        return False
    spelt = "".join(token.text for side in chain.sides for token in side.tokens)
    return any(isinstance(node, Integral) and name_of(node.variable) in spelt for node in nodes_of(last.trees[-1]))


def _last(line: Line, premises: Premises, chain: Chain) -> tuple[Expr | None, ...]:
    """The sides of the chain before this one."""
    before = line.before(chain) or [each for above in premises.lines[-1:] for each in above.chains]
    return before[-1].trees if before and chain.is_lone else ()


def _may_go_on_from(earlier: Chain, chain: Chain) -> bool:
    """Whether it is about the function of an earlier chain, a constant of that, or the roots of its equation."""
    subjects, names = _subjects(earlier), {each.name for each in mentions_in(*chain.trees)}
    is_about_function = not subjects.isdisjoint(name for each in names for name in (each, each.rpartition("_")[0]))
    is_about_roots = len(names) == 1 and chain.is_lone and not chain.is_datum and _has_calculus(earlier)
    return bool(subjects) and (is_about_function or is_about_roots)


@lru_cache(maxsize=256)
def _subjects(chain: Chain) -> frozenset[str]:
    """What it differentiates, or the function that it gives with the constants of that."""
    named = mentions_in(*chain.trees)
    constants = {each.name for each in named if _CONSTANT.fullmatch(each.name)}
    head = mention_of(chain.trees[0])
    if head and (head.arguments or constants) and not names_in(chain.trees[-1]).isdisjoint(("x", "t")):
        return frozenset({head.name, *constants})
    return frozenset(each.name for each in named if each.by and not is_label_prime(each))


def _end(chain: Chain) -> int:
    return (chain.sides[-1].tokens or chain.signs)[-1].end


def _intervals(chains: Iterable[Chain], document: Document) -> Iterator[Range]:
    """Those of formulas such as `f(x) = x³ on [0, 3]`."""
    for chain in (each for each in chains if each.signs):
        names = names_in(chain.trees[-1])
        yield from interval_after(document, _end(chain), names & names_in(chain.trees[0]) or names)


def variables_of(chain: Chain, index: int) -> frozenset[str]:
    """The coordinates that a named formula has on each of its sides, up to the end of the link at an index."""
    head, *sides = chain.trees[: index + 2]
    named = mention_of(head)
    if named is None or not (index or named.by):
        return frozenset()
    return COORDINATES.union(parameters_of(head)).intersection(*map(names_in, sides)) - {named.name}


def _is_about_a_formula(head: Expr | None, facts: Facts) -> bool:
    """`F(x)` may be an antiderivative, and `S'` the derivative of a formula for S."""
    if isinstance(head, Name) and head.text.endswith("'"):
        fact = facts.get(without_primes(head))
        return fact is not None and not fact.is_datum
    return isinstance(head, Apply)


def _homogeneous_parts(head: Expr | None) -> set[str]:
    """The y_h that may go into a solution y."""
    return {f"{name_of(head)}_{index}" for index in cue_words("homogeneous_part")} if head else set()


def _is_term(head: Expr | None, chains: Iterable[Chain]) -> bool:
    """`a_3` or `a_{n+1}` after a formula for `a_n`."""
    own = term_of(head)
    rules = (term_of(each.trees[0]) for each in chains if own and each.trees[0] is not head)
    return any(own and rule and rule.counter and rule.stem == own.stem for rule in rules)


@lru_cache(maxsize=256)
def _has_calculus(chain: Chain) -> bool:
    head, nodes = chain.trees[0] and as_value(chain.trees[0]), list(nodes_of(*chain.trees))
    if _is_at_a_point(head):
        return True  # It may be a condition.
    if any(map(open_numerators, chain.trees)) or (chain.is_lone and is_decomposition(*chain.trees[:2])):
        return True
    if is_recurrence(*chain.trees):
        return True
    if any(map(_is_operation, nodes)) or sum(bool(_DIFFERENTIAL.fullmatch(name_of(node))) for node in nodes) > 1:
        return True
    rates = [each for each in mentions_in(*chain.trees) if each.by]
    if not all(map(is_label_prime, rates)):
        return True
    is_zero = isinstance(chain.trees[-1], Number) and chain.trees[-1].value == 0
    return bool(rates) and (is_zero or not names_in(*chain.trees).isdisjoint({"x", "t", rates[0].name}))


def _has_own_work(chain: Chain) -> bool:
    """What calculus may judge in a chain, though it gives the lines after it nothing."""
    has_values = any(map(_is_at_a_point, nodes_of(*chain.trees))) or isinstance(chain.trees[-1], Cases)
    return has_values or has_indexed_sum(*chain.trees) or are_fractions_in_s(*chain.trees)


def _is_at_a_point(tree: Expr | None) -> bool:
    return isinstance(tree, Apply) and all(map(is_number, tree.arguments))


def _is_operation(node: Expr) -> bool:
    match node:
        case Derivative() | Integral(bounds=()) | Power(Name("D")):
            return True
    return node == OPERATOR_D or name_of(node) == "Dy" or bool(_PARTIAL.fullmatch(name_of(node))) or _has_d(node)


def _has_d(node: Expr) -> bool:
    """`(D + 1) y`."""
    return Name("y") in node.children and any(Name("D") in each.walk() for each in node.children)
