"""Steps that state something and name nothing: prose, limits of the model, equalities and inequalities."""

from dataclasses import dataclass

from sympy import And, ImmutableMatrix
from sympy.logic.boolalg import Boolean

from derive.language import Reason
from derive.model.formulas.literals import Formula, Written
from derive.model.judging.claims import Claim, Equality, Relation
from derive.model.ledger import Ledger
from derive.model.records import Words
from derive.model.steps.step import Line, Role, Step, relation_lines
from derive.model.writing.arguments import Several, checked_text

_AND = Reason("steps.and")


class Text(Step):
    json_kind = "text"
    role = Role.PARAGRAPH


@dataclass(frozen=True)
class Require(Step):
    condition: Boolean

    json_kind = "require"
    role = Role.CONDITION
    usual_reason = Reason("steps.require")
    shows_bare_lines = True

    @property
    def stated(self) -> Boolean:
        return self.condition

    def claims(self, stated: Boolean) -> tuple[Claim, ...]:
        return (self.scope.alike(stated),)

    def working(self) -> tuple[Line, ...]:
        return _joined(relation_lines(self.condition))


@dataclass(frozen=True)
class Equal(Step):
    left: Formula
    right: Formula
    assuming: tuple[Boolean, ...]

    json_kind = "equal"

    @property
    def stated(self) -> Formula:
        return self.right

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        return self.scope.alike(self.left, stated), Equality(self.left, stated, self.assuming)

    def working(self) -> tuple[Line, ...]:
        return _qualified([Line((self.left, self.right), ("=",))], self.assuming)


@dataclass(frozen=True)
class Holds(Step):
    relation: Boolean
    assuming: tuple[Boolean, ...]

    json_kind = "holds"
    shows_bare_lines = True

    @property
    def stated(self) -> Boolean:
        return self.relation

    def claims(self, stated: Boolean) -> tuple[Claim, ...]:
        return self.scope.alike(stated), Relation(stated, self.assuming)

    def working(self) -> tuple[Line, ...]:
        return _qualified(relation_lines(self.relation), self.assuming)


def _joined(lines: list[Line]) -> tuple[Line, ...]:
    return (*lines[:1], *(line.after(_AND) for line in lines[1:]))


def _qualified(claimed: list[Line], assuming: tuple[Boolean, ...]) -> tuple[Line, ...]:
    conditions = _joined(relation_lines(*assuming))
    return (*_joined(claimed), *(line.after(Reason("steps.for")) for line in conditions[:1]), *conditions[1:])


def text(d: Ledger, prose: str) -> None:
    d.add(Text(*d.context(checked_text(prose, Reason("authoring.a_paragraph")))))


def require(d: Ledger, conditions: Several, message: Words) -> None:
    condition = And(*d.conditions(conditions))
    d.require([condition], message, stated=True)
    d.add(Require(*d.context(message), condition))


def equal(d: Ledger, left: Written, right: Written, reason: str, assuming: Several | None) -> None:
    sides, assumed = (d.formula(left), d.formula(right)), d.conditions(assuming)
    d.add(Equal(*d.context(reason), _shaped_like(*sides), _shaped_like(*sides[::-1]), assumed))


def _shaped_like(side: Formula, other: Formula) -> Formula:
    """A plain 0 is also the zero matrix, and a number is a matrix of one entry."""
    fits = other.is_Matrix and not side.is_Matrix and (side == 0 or other.shape == (1, 1))
    return ImmutableMatrix(*other.shape, lambda *_: side) if fits else side


def holds(d: Ledger, relations: Several, reason: str, assuming: Several | None) -> None:
    relation, assumed = And(*d.conditions(relations)), d.conditions(assuming)
    d.add(Holds(*d.context(reason), relation, assumed))
