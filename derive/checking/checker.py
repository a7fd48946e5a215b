"""Walk a document and give every `=` its verdict."""

from collections.abc import Iterator
from dataclasses import replace

from derive.checking.chain import Chain
from derive.checking.consequences import solved_name
from derive.checking.judging import has_misread_name, judge_link
from derive.checking.links import Outcome
from derive.checking.remembering import remember
from derive.checking.report import Link
from derive.checking.scope import Scope
from derive.documents.blocks import Boundary, Formula, Gap
from derive.documents.chains import WrittenChain
from derive.documents.cues import Cues
from derive.documents.document import Document, Section
from derive.notation.chains import Side, read_sides
from derive.notation.latex import to_latex
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import Token
from derive.notation.vocabulary import CLAIMS
from derive.proof.verdict import Judgement, Verdict

_LONGEST_CHAIN = 40
_MOST_BESIDE = 3


def links_between(document: Document, start: int, stop: int, *, identities: bool) -> Iterator[Link]:
    """The links of the sections that start between two offsets."""
    return _Checker(document, identities).links(start, stop)


class _Checker:
    def __init__(self, document: Document, identities: bool) -> None:
        self.document = document
        self.identities = identities
        self.scope = Scope()
        self.last: Chain | None = None

    def links(self, start: int, stop: int) -> Iterator[Link]:
        """The sections around those that start between the offsets are judged too, for the data that they give."""
        for section in self.document.sections(start, stop):
            links = list(self._section(section))
            yield from links if section.start >= start else ()

    def _section(self, section: Section) -> Iterator[Link]:
        for item in self.document.contents(section):
            if isinstance(item, Boundary):
                self.scope.begin(item.level)
                self.last = None
                continue
            if isinstance(item, Gap):
                for key in self.scope.facts:
                    self.scope.doubt(key)
                self.last = None
                continue
            if item.error:
                yield from self._refused(item, item.error)
            for index, statement in enumerate(self._merged(item.statements)):
                cues = replace(item.cues, follows=True, infers=False) if index else item.cues
                yield from self._statement(statement, item, cues)

    @staticmethod
    def _merged(statements: tuple[WrittenChain, ...]) -> Iterator[WrittenChain]:
        """An arrow that stands alone, or before words, belongs to the next statement."""
        arrow = ""
        for statement in statements:
            if statement.is_empty:
                arrow = statement.arrow
            else:
                yield replace(statement, arrow=statement.arrow or arrow)
                arrow = ""

    def _statement(self, statement: WrittenChain, formula: Formula, cues: Cues) -> Iterator[Link]:
        if not statement.signs:
            if not formula.in_prose and not formula.inline and statement.sides[0]:
                self.last = Chain(self._sides(statement.sides), [], [], self.scope)
            return
        tokens, signs, known = statement.sides, statement.signs, 0
        kept = [side.tokens for side in self.last.sides if side.tokens] if self.last and not tokens[0] else []
        if kept and self.last and (cues.follows or not formula.in_prose):
            # It goes on from the chain above, whose last links are kept for what they say of its units and names.
            earlier = self.last.signs[: len(kept) - 1]
            if len(kept) > _LONGEST_CHAIN:
                kept, earlier = [kept[0], *kept[-3:]], [earlier[0], *earlier[-2:]]
            tokens, signs, known = [*kept, *tokens[1:]], [*earlier, *signs], len(earlier)
        while len(tokens) > 1 and not tokens[-1]:
            tokens, signs = tokens[:-1], signs[:-1]  # The sign is repeated where the chain goes on.
        if not statement.claims and not any(sign.text == "≔" for sign in signs):
            return
        chain = Chain(
            self._sides(tokens),
            signs,
            [self.document.line_start(sign.start) for sign in signs],
            self.scope,
            self.identities,
            before=self.last,
            arrow=statement.arrow,
            cues=cues,
            inline=formula.inline,
            doubtful=formula.doubtful or statement.cut,
            qualified=statement.qualified,
            listed=[side for value in statement.listed for side in self._sides([value])],
        )
        if self.last and chain.lines[:1] == self.last.lines[-1:] and not (chain.arrow or cues.infers or known):
            chain.beside = [replace(self.last, before=None, beside=[]), *self.last.beside][:_MOST_BESIDE]
        if self.last and self._is_another_root(chain, self.last):
            chain.before, chain.arrow = self.last.before, self.last.arrow
            chain.cues = replace(cues, infers=self.last.cues.infers)
        if formula.in_prose and self._is_no_formula(chain):
            return
        if not known and has_misread_name(chain):
            chain = replace(chain, sides=self._sides(tokens, name=tokens[0][0].text))
        if known and self.last:
            chain.outcomes = {index: self.last.outcomes[index] for index in range(known) if index in self.last.outcomes}
        for index in range(known, len(signs)):
            if signs[index].text in CLAIMS:
                yield self._link(chain, index)
        remember(chain)
        if self.last:
            self.last.before = None
        self.last = chain

    @staticmethod
    def _is_another_root(chain: Chain, last: Chain) -> bool:
        """`x = 3` after `⇒ x = 2 or`, and `x_2 = 3` after `⇒ x_1 = 2,`."""
        first, second = (solved_name(each.sides[0].usual) for each in (last, chain))
        is_next = chain.cues.follows or chain.cues.is_alternative
        is_listed = is_next and chain.lines[:1] == last.lines[-1:] and not chain.arrow
        return bool((last.arrow or last.cues.infers) and is_listed and first) and first == second

    def _sides(self, tokens: list[list[Token]], name: str = "") -> list[Side]:
        context = self.scope.context(identities=self.identities, symbol_macros=self.document.symbol_macros)
        return read_sides(tokens, replace(context, values={*context.values, name}) if name else context)

    def _is_no_formula(self, chain: Chain) -> bool:
        """A sentence may have an `=` without being mathematics: `mode = "fast"`."""
        if self.identities or all(side.usual for side in chain.sides):
            return False
        tokens = [token for side in chain.sides for token in side.tokens]
        is_worked = any(
            token.text in ("+", "*", "/", "^", "×", "-", "(", "√") or token.kind == "command" for token in tokens
        )
        is_foreign = any(token.text in ('"', "$", "@", "#", "&", "`", "“") for token in tokens)
        return (
            is_foreign
            or not (is_worked and any(token.kind == "number" for token in tokens))
            or not chain.sides[0].tokens
        )

    def _link(self, chain: Chain, index: int) -> Link:
        left, right = chain.sides[index : index + 2]
        error = left.error or right.error
        outcome = Outcome(self._unreadable(error, chain.signs[index].start)) if error else judge_link(chain, index)
        chain.outcomes[index] = outcome
        sign = chain.signs[index]
        path, line, column = self.document.place(sign.start)
        texts = [self._text(side) for side in (left, right)]
        latex = [to_latex(side.usual) if side.usual else "" for side in (left, right)]
        link = Link(line, column, texts[0], texts[1], outcome.judgement, sign.text, latex[0], latex[1], path=path)
        return link.using(map(self.document.place, outcome.uses))

    def _refused(self, formula: Formula, error: Unreadable) -> Iterator[Link]:
        text = self.document.text
        signs = self.document.claim_signs(formula)
        edges = [formula.start, *(edge for sign in signs for edge in sign.span()), formula.end]
        for index, sign in enumerate(signs):
            left, right = (text[edges[at] : edges[at + 1]].strip() for at in (2 * index, 2 * index + 2))
            path, line, column = self.document.place(sign.start())
            link = Link(
                line, column, left, right, self._unreadable(error, sign.start()), "=" if sign[0] == "=" else "≈"
            )
            yield replace(link, path=path, is_internal_error=formula.is_internal_error)
        self.last = None

    def _unreadable(self, error: Unreadable, sign: int) -> Judgement:
        if error.at < 0:
            return Judgement(Verdict.UNREADABLE, error.reason)
        file, line, column = self.document.place(error.at)
        elsewhere = "" if file == self.document.place(sign).file else f" of {file}"
        return Judgement(Verdict.UNREADABLE, f"{error}, at line {line}, column {column}{elsewhere}")

    def _text(self, side: Side) -> str:
        """The writer's own text, with the commands and braces around it that left no token."""
        return self.document.quote(*side.span) if side.tokens else ""
