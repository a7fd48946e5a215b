"""Each statement has its roles and its premises before anything is judged."""

import pickle

import pytest

from derive.documents.document import Document
from derive.documents.opening import manuscript_of
from derive.notation.tree import Name
from derive.working.building import workings
from derive.working.roles import Consequence
from derive.working.statements import Unread


def statements(text, identities=False):
    document = Document(manuscript_of(text, "page.md", None))
    found = workings(document, 0, len(text) + 1, identities=identities)
    return [statement for working in found for statement in working.statements]


def roles(statement):
    return " ".join(type(role).__name__ for role in statement.roles)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("R = 4 ohm", "Datum Evaluation"),
        ("I = U/R", "Consequence Definition"),
        ("2 + 2 = 4", "Rewriting"),
        ("y = (a + b)^2 = a^2 + b^2", "Rewriting"),
        ("3x + 5 = 20", "Rewriting Equation"),
        ("3x + 5 = 20\n3x = 15", "Rewriting Consequence Equation"),
        ("3x + 5 = 20 ⇒ 3x = 15", "Consequence Rewriting Equation"),
        ("3x = 15 ⇒ x = 5", "Consequence Datum"),
        ("x = 3*4\nx = 12", "Restatement Consequence Datum"),
        ("3x = 15\n# Next\nx = 5", "Datum"),
    ],
)
def test_the_roles_of_the_last_statement(text, expected):
    assert roles(statements(text)[-1]) == expected


def test_with_identities_every_link_is_one():
    assert list(map(roles, statements("a = 2\n3x = 15", identities=True))) == ["Identity", "Identity"]


def test_the_premises_are_those_at_its_own_place():
    first, second, third = statements("a = 2\nb = 3a\na = 5")
    assert (set(first.premises.facts), set(second.premises.facts)) == (set(), {Name("a")})
    assert second.premises.facts[Name("a")].side is first.right
    assert set(third.premises.facts) == {Name("a"), Name("b")}


def test_each_case_of_the_line_above_is_a_source():
    *cases, last = statements(r"$x - 1 = 0 \text{ or } x - 3 = 0 \Rightarrow x = 3$")
    step = last.roles[0]
    assert isinstance(step, Consequence) and step.asserted
    assert [[chain.at for chain in case] for case in step.above.cases] == [[case.chain.at] for case in cases]


@pytest.mark.parametrize(
    ("text", "firm", "solved"),
    [
        ("a = 3", True, False),
        ("2a = 6\na = 3", True, True),
        ("a^2 = 9 ⇒ a = 3 or a = -3", False, True),
        ("a = 2 ± 1", False, False),
        ("# One\na = 3\n## Part", False, False),
    ],
)
def test_how_far_a_value_may_be_trusted(text, firm, solved):
    fact = statements(text + "\n\nb = 2a")[-1].premises.facts[Name("a")]
    assert (fact.firm, fact.solved) == (firm, solved)


def test_a_side_that_cannot_be_read_has_no_role():
    [statement] = statements(r"$2 \weird 3 = 5$")
    assert isinstance(statement, Unread) and statement.at == 3


def test_statements_can_be_pickled():
    found = statements("a = 2 mm\n2b = a ⇒ b = 1 mm")
    copies = pickle.loads(pickle.dumps(found))
    assert [(roles(each), each.right.usual) for each in copies] == [(roles(each), each.right.usual) for each in found]
