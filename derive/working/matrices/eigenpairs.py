"""When a link states eigenvalues, eigenvectors or the characteristic polynomial of an earlier matrix."""

import re
from collections.abc import Iterator

from derive.language import Reason, cue_pattern
from derive.notation.chains import Side
from derive.notation.letters import FACTORS_OF_MATRICES, MULTIPLIERS
from derive.notation.tokens.scanner import joined
from derive.notation.tree import ANY, Apply, Call, Expr, Matrix, Measure, Name, Number, Product, Sum, Vector, name_of
from derive.notation.vectors import is_vector, unmarked
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.matrices.asking import asked_of_value, asked_of_vector
from derive.working.matrices.spaces import kernel_of, spanning, written_square
from derive.working.premises import Fact, Premises
from derive.working.roles import (
    Characteristic,
    Diagonalising,
    Eigenvalue,
    Eigenvector,
    Excuse,
    Named,
    OfEigenvalues,
    Shifted,
    Spans,
    When,
)

_REACH = 400  # characters
_MOST_OTHERS = 8
_EIGENVALUE = re.compile(r"(?:λ|lambda)(?:_.{1,5})?")
_EIGENSPACE = re.compile(r"[EV]_(.+)")
_SENTENCE_END = re.compile(r"[.!?]\s|\n\s*\n(?=\s*[^\s$\\])")
_DERIVED = re.compile(r"[A-Z]\}?\s*(?:\^|[-+]\s*\d*\s*[A-Z]\s*\$)|\$\s*\d+\s*[A-Z]")  # A^2, A + 2I, 3A
_GRAM = re.compile(r"(?:[A-Z] ?)?[A-Z]\^\{?(?:T|\\top)\}? ?[A-Z]? ?=")  # It is written out, and so is the one meant.
_FOR_EIGENVALUES = re.compile(r"(?:det|tr)\W{1,8}[A-Z]|(?:λ|lambda)\W*(?:mathbf\W)?I")
_UNLISTED = Excuse(When.ALWAYS)


def eigen_role(chain: Chain, index: int, premises: Premises, text: str) -> OfEigenvalues | None:
    left, right = chain.trees[index : index + 2]
    if (vectors := spanning(chain.sides[index + 1])) and (spans := _spans(chain, index, vectors, premises, text)):
        return spans
    if left is None or right is None or any(not isinstance(each, Name) for each in chain.trees[:index]):
        return None
    name = left if isinstance(left, Name) else Name("")
    is_value = bool(_EIGENVALUE.fullmatch(name.text)) and not names_in(right) and not isinstance(right, Measure)
    is_factor = unmarked(name.text) in FACTORS_OF_MATRICES | {"X"} and _is_square(chain.sides[index + 1])
    variable = _variable_of_polynomial(chain)
    if not (is_value or is_factor or variable or (name.text and _is_column(right))):
        return None
    if not (matrices := _square_matrices(premises, text, chain.at)):
        return None
    start = max(0, min(each.at for each in matrices) - _REACH)
    words = _Words(text, start, chain.signs[index].start, chain.sides[-1].span.end)
    if is_value:
        return _eigenvalue(chain, name, premises, matrices, words)
    if variable:
        return _characteristic(chain, variable, premises, matrices, words)
    return (_diagonalising if is_factor else _eigenvector)(chain, name, premises, matrices, words)


def shifted_role(chain: Chain, premises: Premises, text: str) -> Shifted | None:
    """For the first link of a chain."""
    written = written_square(chain)
    if not (written and (matrices := _square_matrices(premises, text, chain.at)) and matrices[0].firm):
        return None
    words = _Words(text, max(0, matrices[0].at - _REACH), chain.at, chain.sides[-1].span.end)
    is_meant = words.speak_of_eigenvalues and not words.speak_of_multipliers
    return Shifted(matrices, written, tuple(words.doubts(chain))) if is_meant else None


def _spans(chain: Chain, index: int, vectors: tuple[Side, ...], premises: Premises, text: str) -> Spans | None:
    """After `ker A`, or after the `E_2` or `E_{λ_1}` of an eigenvalue that is given."""
    excuses = tuple(excuses_in_words(chain))
    for side in reversed(chain.sides[: index + 1]):
        if side.usual and (matrix := kernel_of(side.usual)):
            return Spans(side.reading_as(matrix), None, vectors, (), excuses)
    found = _EIGENSPACE.fullmatch(name_of(chain.trees[0] or ANY))
    if not (found and (matrices := _square_matrices(premises, text, chain.at)) and matrices[0].firm):
        return None
    values = {key: fact.side for key, fact in _values(premises).items() if fact.at > matrices[0].at}
    spelt = {joined(side.tokens): side for side in values.values()}
    value = values.get(found[1]) or spelt.get(found[1].removeprefix("λ="))
    return Spans(matrices[0].side, value, vectors, (matrices[0].at,), excuses) if value else None


class _Words:
    """The text of an exercise up to a sign, and the sentence of that sign."""

    def __init__(self, text: str, start: int, sign: int, end: int) -> None:
        self.sign, self.line_start = sign, text.rfind("\n", 0, sign)
        self.so_far = text[start:sign]
        self.before = _SENTENCE_END.split(self.so_far[-_REACH:])[-1]
        self.after = re.split(r"[.!?\n]", text[end : end + _REACH], maxsplit=1)[0]
        self.sentence = f"{self.before} {self.after}"

    @property
    def speak_of_eigenvalues(self) -> bool:
        return _has(cue_pattern("eigen"), self.so_far + self.after) or bool(_FOR_EIGENVALUES.search(self.so_far))

    @property
    def speak_of_multipliers(self) -> bool:
        """Whether Lagrange's λ was spoken of later than eigenvalues were."""
        return _has(cue_pattern("multiplier"), re.split(rf"(?i)\b{cue_pattern('eigen')}", self.so_far)[-1])

    def between(self, start: int, end: int) -> str:
        return self.so_far[start - self.sign : end - self.sign]

    def doubts(self, chain: Chain) -> Iterator[Excuse]:
        yield from excuses_in_words(chain)
        if _has(cue_pattern("denial"), self.after[:40]) or _has(cue_pattern("trial"), self.before):
            yield _UNLISTED
        if _has(cue_pattern("eigen"), self.before) and _DERIVED.search(_GRAM.sub("", self.before)):
            yield Excuse(When.ALWAYS, Reason("matrices.other_matrix"))


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?i)\b{pattern}\b", text))


def _is_column(tree: Expr) -> bool:
    """A tuple or a column of numbers, or a multiple of one."""
    last = (tree.factors[-1] if isinstance(tree, Product) else tree).bare
    nodes = [node for node in last.walk() if isinstance(node, Vector | Matrix)]
    is_thin = len(nodes) == 1 and (isinstance(nodes[0], Vector) or 1 in (len(nodes[0].rows), len(nodes[0].rows[0])))
    return is_thin and is_vector(last) and not names_in(last) and names_in(tree) <= MULTIPLIERS | {"span", "Span"}


def _is_square(side: Side) -> bool:
    nodes = nodes_of(side.usual) if side.is_vector and not names_in(side.usual) else ()
    return any(isinstance(node, Matrix) and len(node.rows) == len(node.rows[0]) > 1 for node in nodes)


def _square_matrices(premises: Premises, text: str, at: int) -> tuple[Named, ...]:
    """The likeliest first, which is the last to be mentioned. One without a name needs words that speak of it."""
    subjects: list[Named] = []
    products = {
        Named("", chain.sides[-1], chain.at, firm=True): chain.trees[0]
        for line in premises.lines
        for chain in line.chains
        if names_in(chain.trees[0]) and not key_of(chain.trees[0]) and _is_square(chain.sides[-1])
        if names_in(chain.trees[0]).isdisjoint("IλE")
    }
    others, grams = list(products), [each for each, tree in products.items() if _is_gram(tree)]
    for key, fact in premises.facts.items():
        name, side, tree = unmarked(name_of(key)), fact.side, fact.side.usual
        if name.endswith("'") and isinstance(tree, Product) and len(tree.factors) == 2:  # x' = Ax
            name, side = "", side.reading_as(tree.factors[0])
        if _is_square(side):
            is_meant = name[:1] != "[" or _has(
                cue_pattern("eigen"), _Words(text, max(0, fact.at - _REACH), fact.at, side.span.end).sentence
            )
            (subjects if is_meant else others).append(Named(name * (name[:1] != "["), side, fact.at, fact.firm))

    def mention(matrix: Named) -> int:
        letter = rf"(?<![\w\\]){re.escape(matrix.name[:1] or '∎')}(?![^\W_]| [a-z]{{3}})"
        return matrix.at + max((each.start() for each in re.finditer(letter, text[matrix.at : at])), default=0)

    subjects.sort(key=lambda each: (each.name in FACTORS_OF_MATRICES, not each.firm, -mention(each)))
    # Singular values come from the eigenvalues of AᵀA.
    if grams and all(each.at < grams[-1].at for each in subjects):
        subjects.insert(0, grams[-1])
    return (*subjects, *others[-_MOST_OTHERS:]) if subjects else ()


def _is_gram(tree: Expr | None) -> bool:
    pair = tree.factors if isinstance(tree, Product) and len(tree.factors) == 2 else ()
    return any(Call("transpose", (each,)) in pair for each in pair)


def _values(premises: Premises) -> dict[str, Fact]:
    return {
        name_of(key): fact
        for key, fact in premises.facts.items()
        if _EIGENVALUE.fullmatch(name_of(key)) and fact.is_datum
    }


def _eigenvalue(
    chain: Chain, name: Name, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Eigenvalue | None:
    is_said = words.speak_of_eigenvalues
    if (not is_said and "_" not in name.text) or words.speak_of_multipliers:
        return None
    excuses = [*words.doubts(chain), *[Excuse(When.ALWAYS, Reason("matrices.other_letter"))] * (not is_said)]
    beside = [fact for key, fact in _values(premises).items() if key != name.text and fact.at >= words.line_start]
    working, asked = _working(premises, matrices[0]), asked_of_value(name.text, words.before)
    return Eigenvalue(matrices, tuple(each.side for each in beside), working, asked, tuple(excuses))


def _working(premises: Premises, matrix: Named) -> tuple[int, ...]:
    """The statements on the way from a matrix to its eigenvalues."""
    chains = (chain for line in premises.lines for chain in line.chains if chain.at > matrix.at)
    return tuple(
        number
        for chain in chains
        if not (chain.sides[-1].is_vector or (chain.is_lone and _EIGENVALUE.fullmatch(name_of(chain.trees[0] or ANY))))
        for number in chain.numbers
        if number is not None
    )


def _variable_of_polynomial(chain: Chain) -> str:
    """The λ of `λ² - 4λ + 3 = 0`, or the t of `p(t) = t² - 4t + 3`."""
    head, last = chain.trees[0], chain.trees[-1]
    if isinstance(head, Apply) and head.name[0] in "pPχfcΔ" and len(names := names_in(*head.arguments)) == 1:
        return min(names) if names == names_in(chain.trees[1]) and key_of(head) else ""
    is_equation = chain.is_lone and isinstance(last, Number) and not chain.sides[0].is_vector
    return "λ" if is_equation and names_in(head) == {"λ"} and not key_of(head) else ""


def _characteristic(
    chain: Chain, variable: str, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Characteristic | None:
    is_called_so = _has(cue_pattern("characteristic_polynomial"), words.before)
    if words.speak_of_multipliers or not (is_called_so or (variable == "λ" and words.speak_of_eigenvalues)):
        return None
    is_late = any(fact.at > matrices[0].at for fact in _values(premises).values())
    is_other = _has(cue_pattern("minimal"), words.sentence) or (is_late and variable == "λ")
    excuses = (*words.doubts(chain), *[_UNLISTED] * is_other)
    return Characteristic(matrices, variable, _working(premises, matrices[0]), excuses)


def _diagonalising(
    chain: Chain, name: Name, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Diagonalising | None:
    """Its partner is the one of P and D that came first, and fixes the order."""
    subject, is_diagonal = matrices[0], unmarked(name.text) in "DΛ"
    is_factor = unmarked(name.text) in "DΛPQSVXTU" and subject.name not in FACTORS_OF_MATRICES
    if not (is_factor and _has(cue_pattern("eigen"), words.so_far[-4 * _REACH :] + words.after)):
        return None
    others = [
        fact
        for key, fact in premises.facts.items()
        if unmarked(name_of(key)) in (("P", "S", "Q", "V") if is_diagonal else ("D", "Λ"))
        if fact.at > subject.at and _is_square(fact.side)
    ]
    partner = others[-1] if len(others) == 1 and name not in premises.facts else None
    stated = tuple(fact.side for fact in premises.facts.values() if fact.at > subject.at and fact.side.usual)
    is_other = _has(cue_pattern("other_factors"), words.so_far[-4 * _REACH :])
    return Diagonalising(subject, is_diagonal, partner, stated, (*words.doubts(chain), *[_UNLISTED] * is_other))


def _eigenvector(
    chain: Chain, name: Name, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Eigenvector | None:
    latest = max((fact.at for fact in _values(premises).values()), default=0)
    shifted = [fact.at for fact in premises.facts.values() if fact.at > latest > 0 and _is_difference(fact)]
    matrices = tuple(each for each in matrices if each.at not in shifted) or matrices  # B = A - 2I
    values = {key: fact for key, fact in _values(premises).items() if fact.at > matrices[0].at}
    is_said = _has(cue_pattern("eigenvector"), words.before) or _has(cue_pattern("eigenvector"), words.after[:60])
    letter, number = name.text[0], unmarked(name.text).partition("_")[2]
    is_beside = latest > words.line_start and words.speak_of_eigenvalues
    is_meant = f"λ_{number}" in values or is_beside or _has(cue_pattern("eigenvector"), words.so_far)
    is_paired = bool(values) and letter in "vξ" and is_meant
    if not (
        is_said or is_paired or (values and letter in "uwxepkKX" and _has(cue_pattern("eigenvector"), words.so_far))
    ):
        return None
    is_sure = is_paired or (is_said and letter not in "by" and number != "0")
    excuses = [*words.doubts(chain), *[Excuse(When.ALWAYS, Reason("matrices.other_vector"))] * (not is_sure)]
    stated = _its_value(list(values.values()), words) if is_said else None
    last = max(values.values(), key=lambda fact: fact.at, default=None)
    value = stated or values.get(f"λ_{number}") or last
    between = words.between(value.at, last.at) if value and last else ""
    is_listed = not re.search(r"(?<![\\\w])[^\W\d_]{2}", re.sub(rf"\b{cue_pattern('and')}\b", "", between))
    is_numbered = is_paired and f"λ_{number}" in values and is_listed and name not in premises.facts
    is_unit = _has(cue_pattern("unit_eigenvector"), words.before)
    siblings = tuple(_siblings(name, premises, matrices[0]))
    asked = asked_of_vector(words.before, words.after, values)
    return Eigenvector(matrices, value, stated is not None, is_numbered, is_unit, siblings, asked, tuple(excuses))


def _siblings(name: Name, premises: Premises, matrix: Named) -> Iterator[Side]:
    """The vectors with its letter and a lower number that were given since the matrix."""
    letter, _, number = name.text.partition("_")
    for lower in range(1, int(number)) if re.fullmatch("[1-9]", number) else ():
        fact = premises.facts.get(Name(f"{letter}_{lower}"))
        if fact and fact.at > matrix.at and fact.side.usual and _is_column(fact.side.usual):
            yield fact.side


def _is_difference(fact: Fact) -> bool:
    return any(isinstance(side.usual, Sum) for side in (fact.side, *fact.working))


def _its_value(values: list[Fact], words: _Words) -> Fact | None:
    """The one eigenvalue that its sentence gives before it."""
    near = [fact for fact in values if words.sign - fact.at <= len(words.before)]
    is_alone = len(re.findall(r"λ|lambda", words.sentence)) == 1 and not _has(cue_pattern("other_system"), words.before)
    return near[0] if len(near) == 1 and is_alone else None
