"""A proof holds the other letters constant under d/dx, ∫, Σ and lim. That fails if they change with the variable."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.checking.claims.outcome import Held, Outcome
from derive.checking.gathering import opening_of
from derive.checking.rulings import Ruling
from derive.language import Reason, cue_words
from derive.notation.letters import INTEGRATION_CONSTANTS
from derive.notation.meaning.operations import listed
from derive.notation.tree import (
    ANY,
    Apply,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Integral,
    Limit,
    Name,
    Series,
    name_of,
)
from derive.proof.verdict import Judgement, Verdict
from derive.working.chains import Chain
from derive.working.dependence import Dependence, is_partial
from derive.working.forms import names_in, nodes_of
from derive.working.rates import has_rates, mention_of
from derive.working.roles import Calculation, ClaimingRole, Consequence, Restatement, Rewriting
from derive.working.statements import Statement

_IMAGINARY = ("i", "j")


def heeding_dependence(
    outcome: Outcome, statement: Statement, role: ClaimingRole, earlier: Mapping[int, Ruling]
) -> Outcome:
    """Letters that nothing ties to the variable may still vary, so a total derivative or an integral lists them."""
    held = outcome.held | frozenset(_held_in_claims(outcome, statement, role)) if outcome.stands else frozenset()
    if not held:
        return outcome
    above = [each for line in statement.premises.lines for each in line.chains]
    beside = role.line.chains if isinstance(role, Calculation | Consequence) else []
    others = [
        each
        for each in (*above, *beside, *statement.premises.afterthoughts)
        if each.signs and each.at != statement.chain.at
    ]
    others = [each for each in others if not each.cues.is_rejected]
    laws = [each for each in others if not ((ruling := opening_of(each, earlier)) and ruling.stands)]
    dependence = Dependence(statement.premises, [*others, statement.chain], laws)
    used = [each for each in others if any(sign.start in outcome.equations for sign in each.signs)]
    is_total = _is_total([statement.chain, *used])
    for variable in sorted({each.variable for each in held}):
        names = frozenset(each.name for each in held if each.variable == variable)
        if varying := dependence.varying(variable, names, is_total=is_total):
            doubt = Reason("meaning.unknown_dependence", formula=min(varying), name=variable)
            if isinstance(role, Calculation):
                return outcome.withheld(doubt)
            return replace(outcome, judgement=Judgement(Verdict.UNDECIDED, doubt), is_open=True)
        unsure = {each.name for each in held if each.variable == variable and each.is_assumed and is_total}
        if unsure := {name for name in unsure if not _goes_without_saying(name, dependence)}:
            outcome = outcome.assuming(Reason("assumes.independent", names=listed(frozenset(unsure)), name=variable))
    return outcome


def _goes_without_saying(name: str, dependence: Dependence) -> bool:
    stem, _, index = name.partition("_")
    is_usual = stem in INTEGRATION_CONSTANTS or index.isdigit() or name in _IMAGINARY or not stem.rstrip("'").isalpha()
    is_usual |= index in cue_words("extreme_index")
    return is_usual or name in dependence.constants or dependence.has_value(name)


def _is_total(chains: list[Chain]) -> bool:
    """Neither ∂f/∂x nor f_x is."""
    trees = [tree for each in chains for tree in each.trees]
    has_operator = has_rates(*trees) or any(isinstance(node, Integral | Series | Limit) for node in nodes_of(*trees))
    has_differential = any(token.text[0] in "dD" for each in chains for side in each.sides for token in side.tokens)
    return (has_operator or has_differential) and not any(map(is_partial, chains))


def _held_in_claims(outcome: Outcome, statement: Statement, role: ClaimingRole) -> Iterator[Held]:
    """The other roles know of functions themselves."""
    if not (outcome.claim and isinstance(role, Rewriting | Restatement | Consequence)):
        return
    claims = (outcome.claim, *(each for solution in outcome.solutions for each in solution.premises))
    formulas = {
        key.text: fact.side.usual
        for key, fact in statement.premises.facts.items()
        if isinstance(key, Name) and fact in outcome.facts and not fact.is_datum and fact.side.usual
    }
    # The g(y) of ∫ 2xy dx = x²y + g(y) says that y is held on purpose.
    results = (node for node in nodes_of(outcome.claim.right) if isinstance(node, Apply))
    meant = names_in(
        *(each for node in results if node.name not in names_in(outcome.claim.left) for each in node.arguments)
    )
    for side in (side for each in claims for side in (each.left, each.right)):
        yield from _held(side, (), meant, formulas)


def _held(
    tree: Expr,
    operators: tuple[Derivative | Integral | Series | Limit, ...],
    bound: frozenset[str],
    formulas: Mapping[str, Expr],
) -> Iterator[Held]:
    """The letters of a tree that stands under some operators. One in the limits of an integral is fixed for it."""
    name = name_of(tree)
    if isinstance(tree, Name) and name in formulas and name not in bound:
        yield from _held(formulas[name], operators, bound, {key: formulas[key] for key in formulas.keys() - {name}})
    elif isinstance(tree, Name) or (isinstance(tree, Constant) and name in _IMAGINARY):
        for each in operators if name not in bound else ():
            if name not in names_in(*each.children[1:]):
                yield Held(name, name_of(each.variable), is_assumed=isinstance(each, Derivative | Integral))
    elif isinstance(tree, Derivative | Integral | Series | Limit | Evaluated):
        if (named := mention_of(tree)) and named.name not in formulas:
            return
        own = (
            ()
            if isinstance(tree, Evaluated) or not isinstance(tree.variable, Name | Constant) or tree.variable == ANY
            else (tree,)
        )
        is_dummy = not isinstance(tree, Derivative)
        yield from _held(
            tree.body, (*operators, *own), bound | {name_of(tree.variable)} if is_dummy else bound, formulas
        )
        for end in tree.children[2:]:
            yield from _held(end, operators, bound, formulas)
    else:
        for child in tree.children:
            yield from _held(child, operators, bound, formulas)
