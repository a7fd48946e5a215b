"""A value whose formula or first statement is far away. It takes agreement or a near miss to tie them."""

from dataclasses import replace

from derive.notation.choices import Reading
from derive.notation.tree import Expr, Name
from derive.notation.vocabulary import CLAIMS
from derive.working.data.page import Page
from derive.working.data.recalling import is_complete, recalled
from derive.working.data.results import is_plain, is_put_in, is_worked_out
from derive.working.data.surroundings import Surroundings
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in
from derive.working.premises import Fact, free_names
from derive.working.printed import figures, printed
from derive.working.roles import UNLESS_NEAR_MISS, Evaluation
from derive.working.statements import Statement


def _name(statement: Statement) -> Name | None:
    left = statement.left.usual
    return left if isinstance(left, Name) and not statement.index and statement.sign.text in CLAIMS else None


def distant_role(statement: Statement, page: Page) -> Evaluation | None:
    """The formula may be in the theory of a report, and may be that for λ where the value is of λ_2."""
    name, may_assume, at = _name(statement), is_put_in(statement, page), statement.chain.at
    if not (name and (may_assume or is_worked_out(statement))):
        return None
    root, _, index = name.text.partition("_")
    own = page.elsewhere.formula(name, at)
    found = own or (page.elsewhere.formula(Name(root), at) if index else None)
    if not (found and (formula := found[0].usual) and is_plain(formula)):
        return None
    facts = {key: fact for key, fact in statement.premises.facts.items() if fact.at != found[1] and key != name}
    cases = {} if own else _of_case(formula, index, at, page)
    values = cases | recalled(formula, facts | cases, statement, page)
    missing = free_names(formula, facts | cases, Reading())
    is_known = may_assume or is_complete(formula, facts | values)
    if name.text in missing or not is_known or not (own or cases):
        return None
    around = page.around(statement, missing, values, may_assume=may_assume)
    excuses = (*excuses_in_words(statement.chain), UNLESS_NEAR_MISS)
    return Evaluation(found[0], around, (found[1],), may_assume, excuses=excuses)


def _of_case(formula: Expr, index: str, at: int, page: Page) -> dict[Expr, Fact]:
    """The value of T_2 for T."""
    values = {name: page.elsewhere.value(Name(f"{name}_{index}"), at) for name in sorted(names_in(formula))}
    return {Name(name): fact for name, fact in values.items() if fact}


def repeat_role(statement: Statement, page: Page) -> Evaluation | None:
    """A result that is stated again, as in an answer or a conclusion, with its digits in another order or place."""
    name, shown = _name(statement), printed(statement.right.usual)
    if not (name and statement.chain.is_lone and shown and shown.real and figures(float(shown.real.value)) > 2):
        return None
    first = page.elsewhere.value(name, statement.chain.at)
    earlier = printed(first.side.usual) if first else None
    if not (first and earlier and earlier.real) or earlier == shown:
        return None
    ours, theirs = (list(filter(_counts, each.text)) for each in (shown.real, earlier.real))
    # Another datum may be ten times the first, and another result may have all its digits but one.
    is_turned = abs(shown.real.value - earlier.real.value) in (90, 180, 270, 360)  # as 319° is from 139°
    is_jumbled = sorted(ours) == sorted(theirs) and (bool(first.working) or ours != theirs) and not is_turned
    is_answer = bool(first.working) and _sums_up(statement, first, page)
    if not (is_jumbled or is_answer):
        return None
    around = Surroundings(recalled={name: replace(first, firm=True, working=())})
    excuses = (*excuses_in_words(statement.chain), UNLESS_NEAR_MISS)
    return Evaluation(statement.left, around, (first.at,), is_concluded=is_answer, excuses=excuses)


def _sums_up(statement: Statement, result: Fact, page: Page) -> bool:
    """Whether it is called the answer, and no datum has come since the result."""
    chain, place = statement.chain, page.place(statement)
    since = [each for each in page.chains[max(0, place - 12) : place] if each.at > result.at]
    names = {each.trees[0] for each in page.chains[max(0, place - 12) : place] if not each.is_lone}
    is_said = any(each.cues.is_answer for each in (*since, chain)) and all(each.trees[0] in names for each in since)
    return is_said and page.goes_on(result.at, chain.at)


def _counts(letter: str) -> bool:
    return letter in "123456789"
