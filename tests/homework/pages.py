"""Pages of homework that are right by construction, each with a copy that has one slip.

A slip changes a value by more than 8 %, and by more than three units of its last printed digit. The spoilt copy ends
with the chain that has the slip.
"""

import ast
import re
from dataclasses import dataclass
from random import Random

import mpmath as mp

from tests.homework.amounts import LOGARITHMIC, Amount, amount, in_wrong_unit, miscopied, rounded, units_like
from tests.homework.formulas import ATOM, CONSTANTS, FUNCTIONS, parsed, spoilt, value, written
from tests.homework.problems import CALCULATIONS, CALCULUS, MATRICES
from tests.homework.styles import Style

LEAST_CHANGE = 0.08
_BARE_LOG = re.compile(r"log(?![_1])")
_THOUSANDS = re.compile(r"[1-9]\d*,\d{3}(?!\d)")
_DECIMAL_COMMA = re.compile(r"(?<!\d)0,\d\d|\d,\d\d?(?: [^\W\d]|\\[, ]|~)")


@dataclass(frozen=True)
class Slip:
    """A chain with a slip. `false` counts its links from the end, so that -1 is the link to the answer."""

    kind: str
    chain: str
    false: tuple[int, ...]


@dataclass(frozen=True)
class Page:
    """The slip is in the chain that runs from the line `slip_line` to the end of the `spoilt` text."""

    suffix: str
    right: str
    spoilt: str
    slip: Slip
    slip_line: int


class Unsuitable(Exception):
    """The data drawn make a poor exercise."""


def page(seed):
    random = Random(seed)
    exercise = random.choices((_calculation, _calculus, _matrices), (7, 2, 1))[0]
    while True:
        style = Style(random)
        try:
            with mp.workdps(30):
                data, steps = exercise(random, style)
        except Unsuitable:
            continue
        index = random.randrange(len(steps))
        blocks = [style.data(data), *(chain for chain, _ in steps)]
        before = "\n\n".join(blocks[: index + 1]) + "\n\n"
        if slips := [slip for slip in steps[index][1] if not _is_ambiguous(slip, blocks[0], blocks[index + 1])]:
            break
    kind = random.choice(sorted({slip.kind for slip in slips}))
    slip = random.choice([slip for slip in slips if slip.kind == kind])
    return Page(style.suffix, "\n\n".join(blocks) + "\n", before + slip.chain + "\n", slip, before.count("\n") + 1)


def _is_ambiguous(slip, data, right):
    """Whether the slip is right to another reader: `log` may be ln, and a lone `1,250` may be 1250."""
    if slip.kind.endswith("function"):
        return len(_BARE_LOG.findall(slip.chain)) > len(_BARE_LOG.findall(right))
    text = f"{data} {slip.chain}".replace("{,}", ",")
    return slip.kind.endswith("prefix") and bool(_THOUSANDS.search(text)) and not _DECIMAL_COMMA.search(text)


def _differ(one, other):
    size = mp.norm if isinstance(one, mp.matrix) else abs
    return size(one - other) > LEAST_CHANGE * max(size(one), size(other))


def _value_if_any(tree, known):
    try:
        found = value(tree, known)
    except (ZeroDivisionError, TypeError, ValueError):
        return None
    return found if isinstance(found, mp.matrix) or 1e-20 < abs(found) < 1e20 else None


def _names(tree):
    return sorted({node.id for node in ast.walk(tree) if isinstance(node, ast.Name)} - {*CONSTANTS, *FUNCTIONS})


def _datum(random, unit, low, high):
    low, top = float(low), float(high.rstrip("j"))

    def drawn():
        return mp.mpf(random.uniform(low, top) if low < 0 else low * (top / low) ** random.random())

    number = mp.mpc(abs(drawn()), drawn()) if high.endswith("j") else drawn()
    if abs(number) < top / 100 and low < 0:
        raise Unsuitable
    return amount(number, unit, random.choice((1, 2, 2, 3)) if low != top else 3, random)


def _calculation(random, style):
    data, results = ([each.split() for each in part.split("; ")] for part in random.choice(CALCULATIONS))
    known = {name: _datum(random, "" if unit == "1" else unit, *ends) for name, unit, *ends in data}
    statements = [f"{style.letter(name)} = {style.amount(each)[0]}" for name, each in known.items()]
    steps = []
    for name, unit, formula in results:
        step = _Calculation(random, style, name, "" if unit == "1" else unit, parsed(formula), known)
        steps.append((step.chain(step.tree, step.operands, step.answer), list(step.slips())))
        known = known | {name: step.answer}
    return statements, steps


class _Calculation:
    """name = formula = numbers = answer. The numbers have units, are bare, or are left out."""

    def __init__(self, random, style, name, unit, tree, known):
        self.random, self.style, self.name, self.unit, self.tree = random, style, name, unit, tree
        self.operands = {name: known[name] for name in _names(tree)}
        self.numbers = random.choice(("with units", "with units", "in SI", "in SI", "in own units", "left out"))
        self.figures, self.is_polar = random.randint(2, 5), random.random() < 0.3
        self.true = self._value(tree, self.operands)
        is_complex = "j" in ast.unparse(tree) or any(each.parts[1:] for each in self.operands.values())
        if self.true is None or (mp.im(self.true) and not is_complex):
            raise Unsuitable
        if mp.isint(self.true) and not any(each.unit for each in self.operands.values()):
            self.figures = max(self.figures, len(str(abs(int(mp.re(self.true))))))  # To round it would be a slip.
        self.answer = self._rounded(self.true)
        if not self._can_write(tree, self.operands, self.answer):
            self.numbers = "with units"

    def _value(self, tree, operands):
        return _value_if_any(tree, {name: each.value for name, each in operands.items()})

    def _rounded(self, number):
        return amount(number, self.unit, self.figures, self.random, is_polar=self.is_polar)

    def _can_write(self, tree, operands, answer):
        """Bare numbers in their own units are right only if they give the number of the answer, as V/kΩ gives mA."""
        if self.numbers == "in SI":
            return all(each.unit == "°" or (each.in_si() and not each.is_polar) for each in operands.values())
        if self.numbers != "in own units":
            return True
        bare = _value_if_any(tree, {name: x.value if x.unit == "°" else x.number for name, x in operands.items()})
        worth = 1 if answer.unit == "°" else units_like(answer.si_unit)[answer.unit]
        return bare is not None and mp.almosteq(bare * worth / self._value(tree, operands), 1, 1e-12)

    def chain(self, tree, operands, answer):
        sides = [self.style.letter(self.name), written(self.tree, self.style, {})]
        if self.numbers != "left out":
            leaves = {
                name: self.style.amount(
                    (self.numbers == "in SI" and each.in_si()) or each, is_bare=self.numbers != "with units"
                )
                for name, each in operands.items()
            }
            sides.append(written(tree, self.style, leaves))
        return self.style.chain([*sides, self.style.amount(answer)[0]], is_rounded=True)

    def slips(self):
        # Bare numbers have no unit of their own, so either link beside them may take the blame.
        is_bare = self.numbers in ("in SI", "in own units")
        for kind, answer in self._wrong_answers():
            yield Slip(f"answer: {kind}", self.chain(self.tree, self.operands, answer), (-2, -1) if is_bare else (-1,))
        for kind, tree, operands in self._wrong_numbers() if self.numbers != "left out" else ():
            wrong = self._value(tree, operands)
            if wrong is None or bool(mp.im(wrong)) != bool(mp.im(self.true)) or not self._is_clear(wrong):
                continue
            # Bare numbers that are off by a power of ten are right in some other unit.
            decades = mp.log10(abs(wrong / self.true))
            is_carried = self.random.random() < 0.6 or (is_bare and abs(decades - mp.nint(decades)) < 0.04)
            answer = self._rounded(wrong) if is_carried else self.answer
            if self._can_write(tree, operands, answer):
                false = (-2,) if is_carried and not is_bare else (-2, -1)
                yield Slip(f"numbers: {kind}", self.chain(tree, operands, answer), false)

    def _is_clear(self, wrong):
        places = [mp.mpf(10) ** part.as_tuple().exponent for part in self.answer.parts[: 2 - self.answer.is_polar]]
        last_digit = max(places) * units_like(self.unit)[self.answer.unit]
        return _differ(wrong, self.true) and abs(wrong - self.true) > 3 * last_digit

    def _wrong_answers(self):
        found = list(miscopied(self.answer, self.random))
        if any(each.unit == "°" for each in self.operands.values()):
            as_radians = {name: x.number if x.unit == "°" else x.value for name, x in self.operands.items()}
            found.append(("degrees for radians", self._rounded(value(self.tree, as_radians))))
        if self.answer.unit == "°":
            found.append(("degrees for radians", Amount((rounded(self.true, self.figures),), "°", "rad")))
        for kind, tree in spoilt(self.tree):
            if (wrong := self._value(tree, self.operands)) is not None:
                found.append((kind, self._rounded(wrong)))
        yield from ((kind, answer) for kind, answer in found if self._is_clear(answer.value))
        if other := in_wrong_unit(self.answer, self.random):
            yield "unit", other
        # A ratio to one milliwatt is a level as well.
        has_milliwatt = any(mp.almosteq(each.value, 0.001, 1e-9, 0) for each in self.operands.values())
        if self.unit in LOGARITHMIC and not has_milliwatt:
            other = LOGARITHMIC[self.unit == "dB"]
            yield "unit", Amount(self.answer.parts, other, other)

    def _wrong_numbers(self):
        for kind, tree in spoilt(self.tree):
            yield kind, tree, self.operands
        name = self.random.choice(list(self.operands))
        for kind, other in miscopied(self.operands[name], self.random):
            yield kind, self.tree, self.operands | {name: other}


def _calculus(random, style):
    """A definition, then name = operation = result, and the answer if the constants are given."""
    name, *formulas = random.choice(CALCULUS)
    definition, operation, result, ignoring = map(parsed, formulas)
    variable = operation.args[1].id
    constants = sorted({*_names(definition), *_names(result)} - {variable})
    data = {each: amount(mp.mpf(random.uniform(1.2, 9)), "", random.randint(1, 2), random) for each in constants}
    known = {each: datum.value for each, datum in data.items()} | {name: definition, variable: mp.mpf("0.37")}
    true = value(operation, known)
    assert mp.almosteq(true, value(result, known), 1e-12, 1e-12), formulas
    has_data = random.random() < 0.5
    statements = [f"{style.letter(each)} = {style.amount(data[each])[0]}" for each in constants if has_data]
    statements.append(f"{style.letter(name)} = {written(definition, style, {})}")
    opening = [style.letter("W")] * random.randrange(2) + [written(operation, style, {})]
    figures = random.randint(3, 5)

    def chain(tree):
        has_answer = has_data and not {name, variable} & {*_names(tree)}
        number = value(tree, known) if has_answer else None
        # To round a whole number would be a slip.
        digits = len(str(abs(int(mp.nint(number))))) if has_answer and mp.almosteq(number, mp.nint(number)) else 0
        answer = [style.amount(amount(number, "", max(figures, digits), random))[0]] if has_answer else []
        text = style.chain([*opening, written(tree, style, {}), *answer], is_rounded=has_answer)
        return text, (-1 - has_answer,)

    slips = [
        Slip(f"calculus: {kind}", *chain(tree))
        for kind, tree in [("definition ignored", ignoring), *spoilt(result)]
        if (wrong := _value_if_any(tree, known)) is not None and _differ(wrong, true)
    ]
    return statements, [(chain(result)[0], slips)]


def _matrices(random, style):
    """Two matrices, then name = formula = answer, perhaps with the matrices put in between."""
    size, tree = random.choice((2, 2, 3)), parsed(random.choice(MATRICES))
    known = {name: mp.matrix([[random.randint(-5, 9) for _ in range(size)] for _ in range(size)]) for name in "AB"}
    if any(abs(FUNCTIONS["det"](matrix)) < 0.5 for matrix in known.values()):
        raise Unsuitable
    leaves = {name: (style.matrix(matrix), ATOM) for name, matrix in known.items()}
    statements = [f"{style.letter(name)} = {text}" for name, (text, _) in leaves.items()]
    opening = [style.letter("C")] * random.randrange(2) + [written(tree, style, {})]
    true, is_put_in = value(tree, known), random.random() < 0.5

    def chain(middle, answer):
        text = style.matrix(answer) if isinstance(answer, mp.matrix) else str(int(mp.nint(answer)))
        return style.chain([*opening, *middle, text])

    def numbers(formula):
        return [written(formula, style, leaves)] * is_put_in

    slips = []
    for kind, other in spoilt(tree):
        wrong = None if kind == "operator" else _value_if_any(other, known)
        if wrong is not None and _differ(wrong, true) and mp.norm(wrong - true) > 0.5:
            slips.append(Slip(f"matrices: {kind}", chain(numbers(tree), wrong), (-1,)))
            slips.append(Slip(f"matrices: {kind}", chain([written(other, style, leaves)], wrong), (-2,)))
            slips.append(Slip(f"matrices: {kind}", chain([written(other, style, {})], wrong), (-2,)))
    if isinstance(true, mp.matrix):
        wrong = true.copy()
        wrong[random.randrange(size), random.randrange(size)] += random.choice((-1, 1)) * (
            int(mp.norm(true, mp.inf)) // 4 + 4
        )
        slips.append(Slip("matrices: entry", chain(numbers(tree), wrong), (-1,)))
    return statements, [(chain(numbers(tree), true), slips)]
