"""The roles that a link may play, from its form, the words around it and the lines before it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Apply, Expr, Measure, Name, Product, name_of
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words, excuses_of_rewriting
from derive.working.forms import is_label, key_of, names_in, nodes_of, parameters_of
from derive.working.premises import Fact, Facts, free_names, without_primes
from derive.working.printed import printed
from derive.working.roles import (
    Consequence,
    Datum,
    Definition,
    Equation,
    Excuse,
    Restatement,
    Rewriting,
    Role,
    Source,
    When,
)

_UNLISTED = Excuse(When.ALWAYS)
_NEW_EQUATION = Excuse(When.ALWAYS, Reason("excuses.new_equation"))


def roles_of(chain: Chain, index: int, above: Sequence[Chain], facts: Facts) -> tuple[Role, ...]:
    """`above` holds the chain before it, and then those that share a line with that one."""
    left, right = chain.trees[index : index + 2]
    step = _consequence(chain, above) if index == 0 else None
    asserted = [step] if step and step.asserted else []
    guessed = [step] if step and not step.asserted and chain.is_lone else []
    if key := _named(chain, index, facts):
        naming = Definition() if names_in(right) else Datum()
        if key not in facts or chain.qualified:
            return (*asserted, *guessed, naming)
        return (*asserted, *_restatement(chain, index, facts[key], above, facts), naming)
    excuses = tuple(excuses_of_rewriting(chain, index, facts))
    as_formulas = not chain.is_lone and (chain.has_range_only or not chain.qualified)
    if index == 0 and word_of(chain, facts):
        is_product = isinstance(right, Measure) and right.unit is not None and not right.unit.kind
        excuses = (Excuse(When.DIMENSIONS if is_product else When.ALWAYS), *excuses)
    elif isinstance(left, Name) and _is_derivative(left, facts):
        return (*asserted, Rewriting(as_formulas, excuses), *guessed, Definition())
    return (*asserted, Rewriting(as_formulas, excuses), *guessed, *_equation(chain, index, facts))


def word_of(chain: Chain, facts: Facts) -> str:
    """The letters that open a chain, if each has a value. `RL = 20` may multiply them, or name another quantity."""
    head, tokens = chain.trees[0], chain.sides[0].tokens
    is_word = isinstance(head, Product) and len(tokens) == 1 and len(chain.sides) > 1
    return tokens[0].text if is_word and names_in(head) <= set(map(name_of, facts)) else ""


def is_solution(chain: Chain, above: Sequence[Chain]) -> bool:
    """Whether it gives the unknown of an equation."""
    if chain.arrow not in ("", "→"):
        return True
    name = name_of(head) if (head := chain.trees[0]) else ""
    equations = [each for each in above if each.signs and not _is_datum(each) and name in names_in(*each.trees)]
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


def _restatement(chain: Chain, index: int, fact: Fact, above: Sequence[Chain], facts: Facts) -> Iterator[Restatement]:
    """A name that is given again makes a claim if it goes on from the line above, or the document has fixed it."""
    old, new = fact.side.usual, chain.trees[index + 1]
    if old == new or (printed(old) and printed(new)):
        return
    goes_on = chain.goes_on and bool(above) and fact.side in above[0].sides
    if not goes_on and any(free_names(tree, facts, Reading()) for tree in (old, new) if tree):
        return
    is_last = index + 1 == len(chain.signs)
    is_worked_out = is_last if printed(new) else bool(names_in(old)) and not names_in(new)
    excuses = [_UNLISTED] if not (goes_on and fact.firm) or printed(old) else [] if is_worked_out else [_NEW_EQUATION]
    yield Restatement(
        fact, goes_on and bool(names_in(new)) and names_in(old) == names_in(new), (*excuses_in_words(chain), *excuses)
    )


def _consequence(chain: Chain, above: Sequence[Chain]) -> Consequence | None:
    names = names_in(*chain.trees[:2])
    sources = tuple(Source(each, forms) for each in above if (forms := tuple(_forms(each, chain.trees[:2]))))
    if not names or not sources or sources[0].chain is not above[0]:
        return None
    before = above[0]
    unknowns = [names_in(*each.trees) for each in above]
    has_cases = len(unknowns[0]) == 1 and unknowns[0] in unknowns[1:]
    if chain.doubtful or before.doubtful or before.qualified:
        excuses = [_UNLISTED]
    elif _is_datum(before) and chain.trees[0] == before.trees[0] and printed(chain.trees[1]):
        excuses = [Excuse(When.ALWAYS, Reason("excuses.chosen_value") if chain.arrow else None)]
    elif not chain.is_inferred:
        excuses = [_NEW_EQUATION if chain.goes_on and len(names) == 1 and not _is_datum(before) else _UNLISTED]
    else:
        excuses = []
    return Consequence(sources, has_cases, chain.is_inferred, (*excuses_in_words(chain), *excuses))


def _forms(chain: Chain, conclusion: Sequence[Expr | None]) -> Iterator[tuple[Side, Side]]:
    """Its last link, and its two ends."""
    links = [pair for pair, sign in zip(pairwise(chain.sides), chain.signs, strict=True) if sign.text in CLAIMS]
    for left, right in links[-1:] + [(chain.sides[0], chain.sides[-1])] * (len(links) == len(chain.signs) > 1):
        if left.usual and right.usual and (left.usual, right.usual) != tuple(conclusion):
            yield left, right


def _is_datum(chain: Chain) -> bool:
    return len(chain.sides) > 1 and key_of(chain.trees[0]) is not None and printed(chain.trees[-1]) is not None
