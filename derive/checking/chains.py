"""A chain of equal sides, link by link: which links define, which claim, and what later lines may use."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from derive.checking.claim import Claim, free_names
from derive.checking.equations import judge_consequence
from derive.checking.links import Outcome, Pair, best_reading, undecided
from derive.checking.printed import printed
from derive.checking.scope import Fact, Scope
from derive.proof.verdict import Judgement, Verdict, weakest
from derive.quantities.spellings import Unit
from derive.reading.chains import Side
from derive.reading.choices import Reading
from derive.reading.scanner import Token
from derive.reading.tree import Measure, Node, Number
from derive.reading.vocabulary import CLAIMS

_GIVEN = Outcome(Judgement(Verdict.GIVEN))


@dataclass
class Chain:
    """`before` is the chain above it, and `adjacent` says that no words stand between them.

    A `doubtful` chain may have been read only in part, and a `qualified` one holds under a condition or is one
    of a list. `lines` has the line of each sign.
    """

    sides: list[Side]
    signs: list[Token]
    lines: list[int]
    scope: Scope
    identities: bool = False
    arrow: str = ""
    before: "Chain | None" = None
    adjacent: bool = False
    inline: bool = False
    doubtful: bool = False
    qualified: bool = False
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    def judge(self, index: int) -> Outcome:
        """The outcome of the link whose sign has this index. Both its sides must be readable."""
        self.outcomes[index] = self._link(index)
        return self.outcomes[index]

    def _pair(self, left: Side, right: Side, index: int, *, rewriting: bool) -> Pair:
        units: dict[Unit, str] = {
            node.unit: node.text
            for side in self.sides
            for node in (side.usual.walk() if side.usual else ())
            if isinstance(node, Measure) and node.unit
        }
        is_difference = any(token.text.startswith(("Δ", "δ", "d", "Delta")) for token in self.sides[0].tokens[:1])
        return Pair(
            left, right, self.scope, self.signs[index].text != "=", rewriting, units, self.identities, is_difference
        )

    def _link(self, index: int) -> Outcome:
        left, right = self.sides[index : index + 2]
        is_alone = sum(sign.text in CLAIMS for sign in self.signs) == 1
        pair = self._pair(left, right, index, rewriting=not is_alone and not self.qualified)
        if self.identities:
            return pair.judged()
        if index == 0 and self.arrow and (outcome := self._consequence(pair, in_earnest=True)):
            return outcome
        if self._is_defined_by(left, right):
            return self._definition(pair, index)
        outcome = pair.judged()
        verdict = outcome.judgement.verdict
        is_named = _key(right.usual) is not None and not outcome.uses and not _names(right.usual) & _names(left.usual)
        if verdict is Verdict.REFUTED and (doubt := self._doubt(pair, outcome, is_alone=is_alone)):
            outcome, verdict = undecided(f"{outcome.judgement.message}, but {doubt}"), Verdict.UNDECIDED
        if verdict is not Verdict.UNDECIDED or not (_names(left.usual) or _names(right.usual)):
            return outcome
        if is_alone and (follows := self._consequence(pair, in_earnest=False)):
            return follows
        if self._is_equation(pair, outcome) and (is_alone or is_named or (index == 0 and _is_label(left.usual))):
            return (
                undecided(f"it is not shown to follow; {outcome.judgement.message}")
                if self.arrow and is_alone
                else _GIVEN
            )
        return outcome

    def _doubt(self, pair: Pair, outcome: Outcome, *, is_alone: bool) -> str:
        if self.doubtful:
            return "the words beside it may be part of the formula"
        is_zero = isinstance(pair.right.usual, Number) and pair.right.usual.value == 0
        if (
            outcome.uses
            and is_alone
            and (self.qualified or is_zero or (self.inline and not isinstance(pair.right.usual, Measure)))
        ):
            return "it may state a condition"
        if pair.left.usual in self.scope.facts and pair.left is self.sides[0]:
            return "it may give the quantity a new value"
        if outcome.uses and _key(pair.right.usual) is not None:
            return "it may give the name a new value"
        return ""

    @staticmethod
    def _is_equation(pair: Pair, outcome: Outcome) -> bool:
        """Undecided because it ties unknowns together, and not because an operation could not be carried out."""
        return not outcome.judgement.message.startswith(("no ", "too few")) and not (
            pair.approximate and "approximation" in outcome.judgement.message
        )

    def _is_defined_by(self, left: Side, right: Side) -> bool:
        """Whether the left side only names the right."""
        key = _key(left.usual)
        if key is None or key.text in _names(right.usual):
            return False
        if (
            left is not self.sides[0]
            and key in self.scope.facts
            and any(_key(side.usual) is None for side in self.sides[: self.sides.index(left)])
        ):
            return False
        unprimed = replace(key, text=key.text.rstrip("'"))
        is_derivative = (
            unprimed != key
            and unprimed in self.scope.facts
            and (key.kind == "apply" or _names(self.scope.facts[unprimed].side.usual) & {"x", "t"})
        )
        has_arguments = (
            key.kind == "apply"
            and key in self.scope.facts
            and self.scope.facts[key].parameters != _parameters(left.usual)
        )
        return not is_derivative and not has_arguments

    def _definition(self, pair: Pair, index: int) -> Outcome:
        """A definition is no claim, unless it goes on from the line above or the document had fixed its name."""
        key = _key(pair.left.usual)
        fact = self.scope.facts.get(key) if key else None
        if fact is None or self.qualified:
            is_last = index + 1 == len(self.signs)
            return (self._consequence(pair, in_earnest=False) if index == 0 and is_last else None) or _GIVEN
        if fact.side.usual == pair.right.usual or (
            printed(pair.right.usual or Node("")) and printed(fact.side.usual or Node(""))
        ):
            return _GIVEN
        goes_on = self.adjacent and self.before is not None and fact.side in self.before.sides
        trees = [side.usual for side in (fact.side, pair.right) if side.usual]
        if not goes_on and any(free_names(tree, self.scope.facts, Reading()) for tree in trees):
            return _GIVEN
        outcome = replace(pair, left=fact.side, rewriting=False).judged()
        outcome = replace(outcome, uses=tuple(sorted({fact.line, *outcome.uses})))
        is_result = printed(pair.right.usual or Node("")) is not None and index + 1 == len(self.signs)
        is_refuted = outcome.judgement.verdict is Verdict.REFUTED and goes_on and is_result and fact.firm
        return outcome if outcome.stands or is_refuted else _GIVEN

    def _consequence(self, pair: Pair, *, in_earnest: bool) -> Outcome | None:
        before = self.before
        if before is None or not (in_earnest or self.adjacent or not self.inline):
            return None
        if not _names(pair.left.usual) | _names(pair.right.usual) or (
            not in_earnest and before.outcomes.get(0, _GIVEN).stands and not before.outcomes[0].uses
        ):
            return None
        premises = [
            (left, right)
            for (left, right), sign in zip(pairwise(before.sides), before.signs, strict=True)
            if sign.text in CLAIMS
        ]
        premises = premises[-1:] + (
            [(before.sides[0], before.sides[-1])] if len(premises) == len(before.signs) > 1 else []
        )
        found = [
            best_reading(lambda reading, sides=sides: self._follows(sides, pair, reading, in_earnest=in_earnest))  # type: ignore[misc]
            for sides in premises
            if all(side.usual for side in sides)
            and [side.usual for side in sides] != [pair.left.usual, pair.right.usual]
        ]
        if standing := next((each for each in found if each.stands), None):
            return standing
        refuted = next((each for each in found if each.judgement.verdict is Verdict.REFUTED), None)
        return refuted if in_earnest and not self.doubtful and not before.doubtful and not before.qualified else None

    def _follows(self, sides: tuple[Side, Side], pair: Pair, reading: Reading, *, in_earnest: bool) -> Outcome:
        assert self.before is not None
        premise = Claim(sides[0].tree(reading), sides[1].tree(reading), reading)
        conclusion = pair.claim(reading)
        line = self.before.lines[-1]
        own = {_key(conclusion.left), *(_key(side.usual) for side in self.before.sides), premise.left}
        others = {key: fact for key, fact in self.scope.facts.items() if key not in own}
        for facts in (
            ({}, others)
            if any(Node("name", text=name) in others for name in _names(premise.left) | _names(premise.right))
            else ({},)
        ):
            claims = [replace(premise, facts=facts), replace(conclusion, facts=facts)]
            if len({free_names(Node("+", (each.left, each.right)), facts, reading) for each in claims}) > 1:
                continue
            signs = (
                [(True, True), (False, False)]
                if any(node.kind in "±∓" for node in conclusion.right.walk())
                else [(True, True)]
            )
            found = [
                judge_consequence(claims[0], replace(claims[1], upper_signs=each), in_earnest=in_earnest)
                for each in signs
            ]
            judgement = weakest(each for each in found if each) if all(found) else None
            used = [fact for claim in claims if claim.values for fact in claim.used]
            names = _names(premise.left) | _names(premise.right)
            is_safe = all(fact.firm for fact in used) and self.scope.ties(names) <= 1
            is_last = facts is others or not any(Node("name", text=name) in others for name in names)
            if judgement and (judgement.verdict is not Verdict.REFUTED or (is_safe and is_last)):
                return Outcome(judgement, tuple(sorted({line, *(fact.line for fact in used)})))
        return undecided("it does not follow from the equation before it alone")

    def remember(self) -> None:
        """Put in the scope the values and the relations that the chain states."""
        if self.identities or not self.signs:
            return
        stop = next(
            (index for index, sign in enumerate(self.signs) if sign.text not in (*CLAIMS, "≔")), len(self.signs)
        )
        sides = self.sides[: stop + 1]
        labels = [side for side in sides if _key(side.usual) is not None]
        values = [side for side in sides if side.usual and side not in labels] or sides[-1:]
        if len(sides) < 2 or any(side.error for side in sides[1:]):
            for side in labels if len(sides) > 1 else ():
                self.scope.doubt(_key(side.usual) or Node(""))
            return
        for side in labels:
            if side is not values[-1] and (side is sides[0] or _key(side.usual) not in self.scope.facts):
                self._define(side, values)
        head = sides[0].usual
        if (
            head
            and not labels
            and head.kind in ("call", "apply", "/")
            and _is_label(head)
            and _is_result(sides[-1].usual)
        ):
            self._define(sides[0], values[1:])
        for index, (left, right) in enumerate(pairwise(sides)):
            if (
                index in self.outcomes
                and self.outcomes[index].judgement.verdict in (Verdict.GIVEN, Verdict.UNDECIDED)
                and left not in labels
            ):
                self.scope.relate(_names(left.usual) | _names(right.usual))

    def _define(self, label: Side, values: list[Side]) -> None:
        assert label.usual is not None
        key, value = _key(label.usual) or label.usual, values[-1]
        if key.text in _names(value.usual) and key.kind in ("name", "apply"):
            self.scope.doubt(key)
            return
        old = self.scope.facts.get(key)
        if old and not _names(old.side.usual) and _names(value.usual) - {each.text for each in self.scope.facts}:
            self.scope.doubt(key)  # A general law does not unsay a datum.
            self.scope.relate(_names(value.usual) | {key.text})
            return

        earlier = [side for side in values[:-1] if not printed(side.usual or Node(""))]
        working = tuple(dict.fromkeys([*earlier[-1:], *earlier[:1]]))
        has_signs = any(node.kind in ("±", "∓", "opaque") for node in (value.usual or Node("")).walk())
        is_solved = (bool(self.arrow) and self.arrow != "→") or self.outcomes.get(
            0, _GIVEN
        ).judgement.message.startswith(("it follows", "it satisfies"))
        is_special_case = self.inline and isinstance(value.usual, Number) and (value.usual.value == 0 or bool(old))
        is_constant = not set(_parameters(label.usual)) <= _names(value.usual)
        firm = not (
            self.qualified
            or is_special_case
            or is_constant
            or self.doubtful
            or has_signs
            or (is_solved and key.text in ("x", "y", "t", "z", "n"))
        )
        self.scope.define(
            key,
            Fact(
                value,
                self.lines[min(self.sides.index(value), len(self.lines)) - 1],
                _parameters(label.usual),
                working,
                firm,
            ),
        )


def _key(tree: Node | None) -> Node | None:
    """What a side defines if it stands alone: a name, or a function of its parameters."""
    if tree is None:
        return None
    if tree.kind in ("name", "indexed"):
        return tree
    if tree.kind == "apply" and len(_parameters(tree)) == len(tree.args):
        return Node("apply", text=tree.text)
    return None


def _parameters(tree: Node | None) -> tuple[str, ...]:
    arguments = tree.args if tree and tree.kind == "apply" else ()
    return tuple(dict.fromkeys(argument.text for argument in arguments if argument.kind == "name"))


def _names(tree: Node | None) -> frozenset[str]:
    return frozenset(node.text for node in (tree.walk() if tree else ()) if node.kind in ("name", "apply"))


def _is_label(tree: Node | None) -> bool:
    """A side such as `|Γ|`, `Δf/f` or `V(0)`, which names a quantity more than it computes one."""
    return tree is not None and bool(_names(tree)) and all(node.kind != "+" for node in tree.walk())


def _is_result(tree: Node | None) -> bool:
    shown = printed(tree) if tree else None
    return (
        shown is not None
        and tree is not None
        and (isinstance(tree, Measure) or any(each.decimals or each.figures > 1 for each in shown.numbers))
    )
