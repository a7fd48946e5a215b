"""The roles that a link may play, from its form, the words around it and the lines before it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import ARBITRARY_FUNCTIONS, INTEGRATION_CONSTANTS
from derive.notation.meaning.residues import modulus_of
from derive.notation.tree import (
    Apply,
    Calculus,
    Cases,
    Expr,
    Matrix,
    Measure,
    Name,
    Number,
    Opaque,
    Product,
    Sum,
    Vector,
    name_of,
)
from derive.working.chains import Chain
from derive.working.components import arrow_between, is_spelt_out
from derive.working.congruences import modular_role
from derive.working.excuses import excuses_in_words, excuses_of_identity, excuses_of_rewriting
from derive.working.forms import is_label, is_tail, key_of, names_in, nodes_of, parameters_of, shape_of
from derive.working.lines import Line
from derive.working.operating import operation
from derive.working.premises import Fact, Facts, Premises, free_names, without_primes
from derive.working.printed import printed
from derive.working.roles import (
    Datum,
    Definition,
    Division,
    Equation,
    Excuse,
    Expansion,
    Identity,
    Operation,
    Restatement,
    Rewriting,
    Role,
    Transformation,
    When,
)
from derive.working.stepping import NEW_EQUATION, consequence, consequence_within
from derive.working.transforms import counterpart, transformation

_UNLISTED = Excuse(When.ALWAYS)


def roles_of(chain: Chain, index: int, line: Line, above: Line | None, premises: Premises) -> tuple[Role, ...]:
    facts = premises.facts
    modular = modular_role(chain, index, line, above)
    if isinstance(modular, Division):
        return (modular,)
    if chain.signs[index].text == "≡":
        may_be_equation = not modular or names_in(*chain.trees[index : index + 2])
        return (*filter(None, [modular]), *[Equation()] * bool(may_be_equation))
    roles = _of_equality(chain, index, line, above, facts)
    special = _of_notation(chain, index)
    if special and (key := _named(chain, index, facts)) and key not in facts:
        special = None
    paired = counterpart(chain, index, above, facts, premises.former)
    if special or paired:
        return (*filter(None, (special, paired)), *roles)
    if modular and not _named(chain, index, facts):
        return (modular, *roles) if any(map(modulus_of, chain.trees[index : index + 2])) else (*roles, modular)
    return roles


def _of_notation(chain: Chain, index: int) -> Transformation | Expansion | None:
    """The role that a transform, or a series that breaks off, gives its link."""
    if applied := transformation(chain, index):
        return applied
    nodes = nodes_of(*chain.trees[index : index + 2])
    breaks_off = any(isinstance(node, Sum) and is_tail(node.terms[-1]) for node in nodes)
    return Expansion(tuple(excuses_in_words(chain))) if breaks_off else None


def _of_equality(chain: Chain, index: int, line: Line, above: Line | None, facts: Facts) -> tuple[Role, ...]:
    left, right = chain.trees[index : index + 2]
    step = consequence_within(chain, index, line, above) if index else consequence(chain, line, above, facts)
    step = None if any(side.hides_vector for side in chain.sides[index : index + 2]) else step
    asserted = [step] if step and step.asserted else []
    is_aside = chain.lead.is_apart and not (chain.is_lone or index or len(names_in(right)) > 1)
    guessed = [step] if step and not (step.asserted or is_aside) else []
    if (arrow := arrow_between(left, chain.sides[index], facts)) and not key_of(right):
        return (Operation(arrow, tuple(excuses_in_words(chain))), Definition())
    if key := _named(chain, index, facts):
        naming = Definition() if names_in(right) else Datum()
        if index and key not in facts and (worked := operation(chain, index, facts)):
            return (worked, naming)
        if key not in facts or chain.qualified:
            return (*asserted, *guessed, naming)
        return (*asserted, *_restatement(chain, index, facts[key], above, facts), *guessed, naming)
    if worked := operation(chain, index, facts):
        return (worked, *asserted, *guessed, *(Equation() for _ in _equation(chain, index, facts)))
    excuses = tuple(excuses_of_rewriting(chain, index, facts))
    if any(_ties(each, names_in(left, right)) for each in line.before(chain)):
        excuses += (Excuse(When.FORMULAS, Reason("excuses.earlier_equation")),)
    as_formulas = (not chain.is_lone or isinstance(right, Cases)) and (chain.has_range_only or not chain.qualified)
    if index == 0 and word_of(chain, facts):
        is_product = isinstance(right, Measure) and right.unit is not None and not right.unit.kind
        excuses = (Excuse(When.DIMENSIONS if is_product else When.ALWAYS), *excuses)
    elif isinstance(left, Name) and _is_derivative(left, facts):
        return (*asserted, Rewriting(as_formulas, excuses), *guessed, Definition())
    fitting = 0 if not chain.is_lone else 2 if chain.lead is Lead.WORKED and not chain.doubtful else None
    return (*asserted, Rewriting(as_formulas, excuses, fitting), *guessed, *_equation(chain, index, facts))


def _ties(chain: Chain, names: frozenset[str]) -> bool:
    """Whether it is a supposed equation among these names."""
    own = names_in(*chain.trees)
    return chain.cues.is_premise and chain.is_lone and bool(own) and own <= names and not chain.listed


def roles_in_table(chain: Chain, index: int, lines: Sequence[Line]) -> tuple[Role, ...]:
    """Among identities every link is one, unless the writer supposes it. `lines` end with its own."""
    chains = [each for line in lines for each in line.chains]
    supposed: list[Chain] = []
    for before, each in pairwise([*chains[:1], *chains]):
        supposed += [each] if _is_supposed(each) or (each.cues.is_added and before in supposed) else []
    if index == 0 and chain in supposed:
        return (Identity((_UNLISTED,)), Equation())
    premises = [each for each in supposed if each is not chain and not each.listed]  # n = 1, 2, … is a range.
    return (_of_notation(chain, index) or Identity(tuple(excuses_of_identity(chain, premises))),)


def _is_supposed(chain: Chain) -> bool:
    head, value = key_of(chain.trees[0]), chain.trees[-1]
    is_explicit = not any(isinstance(node, Apply) for node in nodes_of(value))
    is_function = isinstance(head, Apply) and head.name in ARBITRARY_FUNCTIONS and is_explicit
    is_further = chain.cues.is_added and chain.lead.is_apart and head
    is_definition = chain.signs[0].text == "≔" or is_function or (head and isinstance(value, Opaque | Cases))
    return bool(names_in(*chain.trees) and (chain.cues.is_premise or is_definition or is_further))


def word_of(chain: Chain, facts: Facts) -> str:
    """The letters that open a chain, if each has a value. `RL = 20` may multiply them, or name another quantity."""
    head, tokens = chain.trees[0], chain.sides[0].tokens
    is_word = isinstance(head, Product) and len(tokens) == 1 and len(chain.sides) > 1
    return tokens[0].text if is_word and names_in(head) <= set(map(name_of, facts)) else ""


def is_solution(chain: Chain, above: Line | None) -> bool:
    """Whether it gives the unknown of an equation."""
    if chain.arrow not in ("", "→"):
        return True
    name = name_of(head) if (head := chain.trees[0]) else ""
    equations = [
        each for each in (above.chains if above else ()) if not each.is_datum and name in names_in(*each.trees)
    ]
    return any(each.trees[0] != chain.trees[0] or name in names_in(*each.trees[1:]) for each in equations)


def _equation(chain: Chain, index: int, facts: Facts) -> Iterator[Equation]:
    """A link in names may be an equation if it stands alone, or if one of its sides only names the other."""
    left, right = chain.trees[index : index + 2]
    is_named = (key := key_of(right)) is not None and key not in facts and name_of(key) not in names_in(left)
    if (_is_open(left) or _is_open(right)) and (chain.is_lone or is_named or (index == 0 and is_label(left))):
        is_stated_anew = (index == 0 and left in facts) or (chain.is_lone and chain.cues.conditional)
        yield Equation((When.ALWAYS,) if is_stated_anew else (When.DATA,) if chain.is_lone else ())


def _named(chain: Chain, index: int, facts: Facts) -> Expr | None:
    """The left side, if it only names the right."""
    left, right = chain.trees[index : index + 2]
    key = key_of(left)
    if key is None or name_of(key) in names_in(right):
        return None
    if key in facts and any(key_of(side) is None for side in chain.trees[:index]):
        return None
    has_arguments = isinstance(key, Apply) and key in facts and facts[key].parameters != parameters_of(left)
    return None if has_arguments or _is_derivative(key, facts) else key


def _is_derivative(key: Expr, facts: Facts) -> bool:
    """f'(x) after f(x), and y' after a formula for y."""
    if not isinstance(key, Name | Apply) or (plain := without_primes(key)) == key or plain not in facts:
        return False
    variables = free_names(plain, facts, Reading())
    return isinstance(key, Apply) or [name[-1] != "'" for name in variables] == [True]


def _is_open(tree: Expr | None) -> bool:
    """Whether it has a symbol besides the variables of its sums and integrals."""
    if tree is None:
        return False
    return bool(free_names(tree, {}, Reading())) or any(isinstance(node, Apply) for node in nodes_of(tree))


def _is_value(tree: Expr | None) -> bool:
    return bool(printed(tree)) or is_spelt_out(tree)


def _carries_out(chain: Chain, old: Expr | None, new: Expr | None, facts: Facts) -> bool:
    """Whether it works out an integral, a sum or a limit. Without words, one of the same kind may be the next task."""
    before, after = ([type(node) for node in nodes_of(tree) if isinstance(node, Calculus)] for tree in (old, new))
    is_further = (before != after or chain.lead is not Lead.ADJACENT) and not key_of(new)
    if not (old and new and before and is_further) or chain.lead.is_apart or chain.doubtful or chain.qualified:
        return False
    return free_names(new, facts, Reading()) - INTEGRATION_CONSTANTS <= names_in(old) | free_names(
        old, facts, Reading()
    )


def _restatement(chain: Chain, index: int, fact: Fact, above: Line | None, facts: Facts) -> Iterator[Restatement]:
    """A name that is given again makes a claim if it goes on from the line above, or the document has fixed it."""
    old, new = fact.side.usual, chain.trees[index + 1]
    if old == new or (_is_value(old) and _is_value(new)):
        return
    is_step = chain.lead is not Lead.NEUTRAL and not chain.lead.is_apart
    is_above = above is not None and any(fact.side in each.sides for each in above.chains)
    if (is_above or chain.lead.is_drawn) and fact.firm and _carries_out(chain, old, new, facts):
        yield Restatement(fact, True, tuple(excuses_in_words(chain)))
        return
    is_next = is_step and is_above
    if not is_next and any(free_names(tree, facts, Reading()) for tree in (old, new) if tree):
        return
    is_last = index + 1 == len(chain.signs)
    is_worked_out = (
        (is_last and (is_next or bool(names_in(old))))
        if _is_value(new)
        else is_next and not names_in(new) and (bool(names_in(old)) or shape_of(old) != shape_of(new))
    )
    is_gathered = (
        fact.side.is_vector and isinstance(old, Sum) and any(isinstance(node, Vector | Matrix) for node in old.walk())
    )
    is_worked_out |= is_next and is_gathered and names_in(old) == names_in(new) and shape_of(old) != shape_of(new)
    if chain.lead.is_apart or not fact.firm or _is_value(old) or not (is_next or is_worked_out):
        excuses = [_UNLISTED]
    else:
        is_special_case = isinstance(new, Number) and new.value == 0 and not is_next
        excuses = [] if is_worked_out and is_step and not is_special_case else [Excuse(When.ALWAYS, NEW_EQUATION)]
    forms = is_next and bool(names_in(new)) and names_in(old) == names_in(new)
    yield Restatement(fact, forms, (*excuses_in_words(chain), *excuses))
