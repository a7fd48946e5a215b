"""The links that give what a formula comes to at the data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.documents.document import Section
from derive.notation.choices import Reading
from derive.notation.tree import Name
from derive.notation.vocabulary import CLAIMS
from derive.quantities.nature import standards_named
from derive.runtime.faults import internal_error
from derive.working.data.afar import distant_role, repeat_role
from derive.working.data.copying import miscopy_role
from derive.working.data.elsewhere import Elsewhere
from derive.working.data.informing import informed
from derive.working.data.means import mean_role
from derive.working.data.page import Page
from derive.working.data.recalling import is_complete, recalled, with_sole_values
from derive.working.data.results import is_plain, is_put_in, result_role
from derive.working.data.sums import sum_role
from derive.working.data.surroundings import Surroundings
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_number, is_result, names_in
from derive.working.premises import Facts, free_names
from derive.working.printed import printed
from derive.working.roles import Evaluation, Identity, Rewriting, Role
from derive.working.statements import Statement, Unread


def with_evaluations(
    statements: Sequence[Statement | Unread], elsewhere: Elsewhere, section: Section
) -> Iterator[Statement | Unread]:
    """Those of a section. The role is found last, since the data may come after the formula."""
    page = Page([each for each in statements if isinstance(each, Statement)], elsewhere, section)
    values: dict[int, Facts] = {}  # by chain
    for each in statements:
        statement = _completed(each, page) if isinstance(each, Statement) else each
        if isinstance(statement, Statement):
            if earlier := values.get(statement.chain.at):
                statement = replace(statement, recalled=earlier)
            for role in statement.roles:
                if isinstance(role, Evaluation) and role.around.recalled:
                    values[statement.chain.at] = role.around.recalled
        yield statement


def _completed(statement: Statement, page: Page) -> Statement | Unread:
    if statement.is_implied or any(isinstance(role, Identity) for role in statement.roles):
        return statement
    try:
        roles: list[Role | None] = []
        if is_number(statement.right.usual):
            statement = with_sole_values(informed(statement, page), page)
            near = sum_role(statement, page) or _role(statement, page)
            afar = None if near and near.at else distant_role(statement, page)
            roles += [near, afar, repeat_role(statement, page), mean_role(statement, page)]
        roles += [miscopy_role(statement, page)] if statement.sign.text in CLAIMS else []
    except Exception as error:
        return Unread(statement.left, statement.sign, statement.right, internal_error(error), is_internal_error=True)
    return replace(statement, roles=(*statement.roles, *filter(None, roles))) if any(roles) else statement


def _role(statement: Statement, page: Page) -> Evaluation | None:
    left, chain = statement.left.usual, statement.chain
    if not (left and names_in(left) and is_plain(left) and statement.sign.text in CLAIMS):
        return None
    may_be_result = statement.index == 0 and (isinstance(left, Name) or is_put_in(statement, page))
    if may_be_result and (role := result_role(statement, left, page)):
        return role
    if isinstance(left, Name):
        is_constant = standards_named(left.text) and chain.is_lone and chain.units and printed(statement.right.usual)
        return (
            Evaluation(statement.left, Surroundings(), excuses=tuple(excuses_in_words(chain))) if is_constant else None
        )
    rewriting = next((role for role in statement.roles if isinstance(role, Rewriting)), None)
    missing = free_names(left, statement.premises.facts, Reading())
    may_assume = not chain.is_lone and is_put_in(statement, page)
    if not (rewriting and missing):
        return None
    may_recall = may_assume or (is_result(statement.right.usual) and (chain.units or not chain.is_lone))
    values = recalled(left, statement.premises.facts, statement, page) if may_recall else {}
    if not (may_assume or is_complete(left, {**statement.premises.facts, **values})):
        return None
    around = page.around(statement, missing, values, may_assume=may_assume)
    return Evaluation(statement.left, around, may_assume=may_assume, excuses=rewriting.excuses)
