"""What the document says of a name beyond the premises of a statement: in other sections, and in their tables."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from derive.documents.blocks import Formula, Table
from derive.documents.chains import WrittenChain
from derive.documents.document import Document, Section
from derive.notation.chains import Side, read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tree import Name
from derive.notation.vocabulary import CLAIMS
from derive.working.forms import names_in
from derive.working.premises import Fact
from derive.working.printed import printed
from derive.working.tables.series import Grid, grid_of
from derive.working.uncertainties import with_central_value

_BEHIND, _AHEAD = 20_000, 5_000  # characters
_LONGEST_NAME = 9  # tokens
_MOST_SIDES = 8


@dataclass
class _Saying:
    """A chain that opens with a name. It is read only when that name is asked for."""

    chain: WrittenChain
    formula: Formula
    context: Context

    @property
    def has_letters(self) -> bool:
        return any(token.kind == "word" for token in self.chain.sides[1])

    @property
    def may_have_value(self) -> bool:
        return any(token.kind == "number" for token in self.chain.sides[-1][:2])

    @cached_property
    def facts(self) -> list[Fact]:
        """Its first formula and its value, as far as it has them. They are firm if no condition goes with them."""
        chain, cues = self.chain, self.formula.cues
        sides = with_central_value(read_sides(chain.sides, self.context), None)
        is_sure = not (chain.qualified or chain.cut or self.formula.doubtful or cues.conditional or cues.supposes)
        formula = [Fact(sides[1], chain.signs[0].start, firm=is_sure)] if names_in(sides[1].usual) else []
        value = Fact(
            sides[-1], chain.signs[-1].start, working=tuple(x for x in sides[1:-1] if x.usual)[-1:], firm=is_sure
        )
        return formula + [value] * bool(printed(sides[-1].usual))


class Elsewhere:
    """It reads the document itself, so that a section gets the same verdicts whichever others are checked with it."""

    def __init__(self, document: Document) -> None:
        self.document, self._context = document, Context(symbol_macros=document.symbol_macros)
        self._sayings: dict[int, dict[Name, list[_Saying]]] = {}  # by the end of their section
        self._grids: dict[int, Grid] = {}

    def grid(self, table: Table) -> Grid:
        if table.start not in self._grids:
            self._grids[table.start] = grid_of(table, self.document)
        return self._grids[table.start]

    def tables(self, at: int) -> list[Table]:
        """Those around an offset, in their order."""
        return [part for section in self._sections(at) for part in section.parts if isinstance(part, Table)]

    def values(self, name: Name, at: int) -> list[Fact]:
        """Those that the name is given around an offset, in their order."""
        listed = (fact for table in self.tables(at) for key, fact in self.grid(table).data if key == name)
        stated = (fact for each in self._said(name, at) if each.may_have_value for fact in each.facts if fact.is_datum)
        return sorted((*stated, *listed), key=lambda each: each.at)

    def value(self, name: Name, at: int) -> Fact | None:
        """The latest before an offset. It is firm only if the name has no other, here or in a column of a table."""
        values = self.values(name, at)
        if not (earlier := [each for each in values if each.at < at]):
            return None
        series = (each for table in self.tables(at) for each in self.grid(table).series)
        varies = any(each.name == name and len(each.entries) > 1 for each in series)
        is_sole = not varies and all(each.side.usual == earlier[-1].side.usual for each in values)
        return replace(earlier[-1], firm=is_sole and any(each.firm for each in earlier))

    def formula(self, name: Name, at: int) -> tuple[Side, int] | None:
        """The latest before an offset, with the offset of its sign."""
        earlier = (each for each in self._said(name, at)[::-1] if each.chain.signs[0].start < at and each.has_letters)
        found = next((fact for each in earlier for fact in each.facts if not fact.is_datum), None)
        return (found.side, found.at) if found else None

    def _sections(self, at: int) -> list[Section]:
        return self.document.sections_around(at - _BEHIND, at + _AHEAD)

    def _said(self, name: Name, at: int) -> list[_Saying]:
        sections = self._sections(at)
        self._sayings |= {each.end: self._read(each) for each in sections if each.end not in self._sayings}
        return [each for section in sections for each in self._sayings[section.end].get(name, ())]

    def _read(self, section: Section) -> dict[Name, list[_Saying]]:
        found = defaultdict(list)
        for chain, formula in self._chains(section):
            is_short = len(chain.sides[0]) <= _LONGEST_NAME and len(chain.sides) <= _MOST_SIDES
            if is_short and all(chain.sides) and all(sign.text in CLAIMS for sign in chain.signs):
                name = Side(chain.sides[0], self._context).usual
                if isinstance(name, Name) and not formula.cues.is_rejected:
                    found[name].append(_Saying(chain, formula, self._context))
        return found

    def _chains(self, section: Section) -> list[tuple[WrittenChain, Formula]]:
        """Each with the rows that go on from it."""
        found: list[tuple[WrittenChain, Formula]] = []
        for formula in (each for each in self.document.contents(section) if isinstance(each, Formula)):
            for chain in (each for each in formula.statements if each.signs):
                if found and not chain.sides[0]:
                    above = found[-1][0]
                    sides, signs = [*above.sides, *chain.sides[1:]], [*above.signs, *chain.signs]
                    found[-1] = replace(above, sides=sides, signs=signs), found[-1][1]
                else:
                    found.append((chain, formula))
        return found
