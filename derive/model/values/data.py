"""The data of one run: the defaults, the user's settings and the constants, checked against the model's range."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from sympy import Abs, And, Basic, Expr, Rational, S, Symbol, ceiling, oo
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError, EvaluationError, InputError, unknown_name
from derive.language import Reason
from derive.model.formulas.literals import Measured, expression, glimpse, number, read_input
from derive.model.ledger import Ledger
from derive.model.records import MODEL_RANGE, SIGNS, Declared, Requirement, Words
from derive.model.values.points import decide
from derive.model.values.value import Value
from derive.notation.typed import Typed
from derive.numeric.named import Named
from derive.proof.domain import Domain
from derive.quantities.constants import SETS, set_name
from derive.quantities.units import counted_as, is_hertz, parse_unit, to_si

_SHOWN_DIGITS = 6
_SHARES = ("%", "‰", "ppm", "ppb")


@dataclass(frozen=True)
class Data:
    """`point` has the exact SI value of every input and constant; `typed` has each input as it was written."""

    point: Mapping[Symbol, Expr]
    constants: str
    typed: Mapping[str, str]
    is_default: bool


def defaults(d: Ledger) -> dict[Symbol, Expr]:
    return SETS[d.constants] | {each.symbol: each.default for each in d.inputs.values()}


def read_data(d: Ledger, settings: Mapping[str, object], constants: str | None = None) -> Data:
    """The data, each value with the right dimension but not yet checked against its range."""
    chosen = set_name(constants or d.constants)
    point = defaults(d) | SETS[chosen]
    typed = {name: each.typed for name, each in d.inputs.items()}
    for name, setting in settings.items():
        if name not in d.inputs:
            raise unknown_name(Reason("inputs.input"), name, d.inputs)
        try:
            point[d.inputs[name].symbol], typed[name] = read_setting(d.inputs[name], setting)
        except InputError as error:
            raise InputError(Reason("inputs.about", subject=name, cause=error.reason)) from None
    return Data(point, chosen, typed, point == defaults(d))


def resolve(d: Ledger, settings: Mapping[str, object], constants: str | None = None) -> Data:
    """Data that the derivation is valid for, or an `InputError` that says why they are not."""
    data = read_data(d, settings, constants)
    check_inputs(d, data, d.inputs.values())
    check_requirements(d, data, d.requirements)
    return data


def read_setting(declared: Declared, setting: object) -> tuple[Expr, str]:
    """The SI value of a text with or without a unit, of a plain number in SI, or of an earlier result."""
    wanted = parse_unit(declared.unit)
    if isinstance(setting, Measured):
        setting = setting.label
    if isinstance(setting, Value):
        setting = f"({setting.re} + ({setting.im})j) {setting.unit}"
    if not isinstance(setting, str):
        value = expression(setting) if isinstance(setting, Basic) else number(setting)
        if value is None or not value.is_number or not value.is_finite:
            raise InputError(Reason("inputs.not_finite", value=glimpse(setting)))
        return value, f"{setting} {declared.unit}".strip()
    typed, text = read_input(declared.name, setting), setting.strip()
    usual = read_input(declared.name, declared.typed) if declared.unit or declared.typed.endswith(_SHARES) else typed
    if not typed.unit_text:
        if usual.unit != wanted and _may_be_in(usual, typed.number):
            si = declared.unit or Reason("inputs.whole_units")
            raise InputError(Reason("inputs.which_unit", value=text, usual=usual.unit_text, si=si))
        return typed.number, f"{text} {declared.unit}".strip()
    kinds = {typed.unit.kind, wanted.kind}
    # An attenuation may be given in dB or in Np, and a plain 1/m is Np/m or rad/m; a plain ratio is not a number of dB.
    clash = kinds in ({"angle", "dB"}, {"angle", "Np"}) or (kinds == {"", "dB"} and not wanted.dimension.unit)
    is_share = typed.unit.scale != 1 and not (typed.unit.kind or typed.unit.turns or wanted.dimension.unit)
    if typed.unit.dimension != wanted.dimension or clash or (is_share and wanted.kind):
        expected = declared.unit or Reason("dimension_error.pure_number")
        raise InputError(Reason("inputs.wrong_unit", expected=expected, value=text, unit=typed.unit_text))
    if usual.unit.offset and typed.unit.by_degree:
        raise InputError(Reason("inputs.wrong_unit", expected=usual.unit_text, value=text, unit=typed.unit_text))
    counts = replace(wanted, turns=usual.unit.turns) if declared.unit else wanted
    # The hertz counts turns, and rad/s does not.
    is_across = kinds == {"", "angle"} and (is_hertz(typed.unit_text) or is_hertz(declared.unit))
    if is_across and typed.unit.turns == counts.turns:
        raise InputError(Reason("inputs.turns", expected=declared.unit, value=text, unit=typed.unit_text))
    if wanted.kind == "dB" and not typed.unit.kind:
        raise InputError(Reason("inputs.which_level", value=text))
    if typed.unit.turns and not declared.unit:
        raise InputError(
            Reason("inputs.turns", expected=Reason("dimension_error.pure_number"), value=text, unit=typed.unit_text)
        )
    unit = typed.unit.step if wanted.by_degree or usual.unit.by_degree else typed.unit
    return counted_as(to_si(typed.number, unit, wanted.kind), unit, counts), text


def _may_be_in(usual: Typed, bare: Expr) -> bool:
    """Whether a bare number, which should be in SI, may well be meant in the unit of the input's default."""
    if usual.unit.turns or usual.unit.offset:
        return bool(abs(bare - usual.number) < abs(bare - to_si(usual.number, usual.unit)))
    if usual.unit_text in _SHARES:
        return bool(abs(bare) > 1)
    return usual.unit.kind == "level" or (usual.unit.kind == "angle" and bare != 0)


def check_inputs(d: Ledger, data: Data, inputs: Iterable[Declared]) -> None:
    for each in inputs:
        value, said = data.point[each.symbol], f"{each.name} = {data.typed[each.name]}"
        if each.symbol.is_real and not value.is_real:
            raise InputError(Reason("inputs.must_be_real", input=said))
        if each.symbol.is_integer and not value.is_integer:
            raise InputError(Reason("inputs.must_be_whole_number", input=said))
        for condition in each.conditions:
            _enforce(d, data, condition, Reason("inputs.out_of_range", input=said), each.symbol)


def check_requirements(d: Ledger, data: Data, requirements: Iterable[Requirement]) -> None:
    for each in requirements:
        for part in And.make_args(each.condition):
            if part.free_symbols <= data.point.keys() and (each.assumed or _surely_fails(part, data)):
                _enforce(d, data, part, each.message)


def _surely_fails(condition: Boolean, data: Data) -> bool:
    try:
        return decide(condition, data.point) is False
    except EvaluationError:
        return False  # The result that rests on the same value will say why it has none.


def _enforce(d: Ledger, data: Data, condition: Boolean, message: Words, known: Symbol | None = None) -> None:
    try:
        held = decide(condition, data.point)
    except EvaluationError as error:
        raise InputError(Reason("inputs.about", subject=message, cause=error.reason)) from None
    if held:
        return
    values = [f"{part} = {text}" for part in _parts(condition) if part != known and (text := _shown(d, data, part))]
    if held is False:
        refusal = Reason("inputs.needs", rule=_as_clause(message), condition=_in_signs(condition))
    else:
        refusal = Reason("inputs.cannot_tell", rule=_as_clause(message), condition=_in_signs(condition))
    raise InputError(Reason("inputs.and_here", refusal=refusal, values=tuple(values)) if values else refusal)


def _as_clause(message: Words) -> Words:
    """A requirement's message without its full stop."""
    if isinstance(message, str):
        return message.rstrip(".")
    return Reason("inputs.model_range_clause") if message == MODEL_RANGE else message


def _in_signs(condition: Boolean) -> str:
    return f"{condition.lhs} {SIGNS[condition.rel_op]} {condition.rhs}" if condition.is_Relational else str(condition)


def _parts(formula: Basic) -> list[Expr]:
    """The symbols and names that a formula shows, in order."""
    if isinstance(formula, Symbol | Named):
        return [formula]
    return list(dict.fromkeys(part for argument in formula.args for part in _parts(argument)))


def _shown(d: Ledger, data: Data, part: Expr) -> str:
    if not part.free_symbols or not part.free_symbols <= data.point.keys():
        return ""
    try:
        return Value.at(part, d.unit_of(part), data.point, _SHOWN_DIGITS).text
    except DeriveError:
        return ""


def domain_of(d: Ledger, point: Mapping[Symbol, Expr] | None = None) -> Domain:
    """All valid data, with the defaults (or `point`) and a value inside the range of each variable as typical."""
    conditions = [condition for each in d.declared.values() for condition in each.conditions]
    conditions += [each.condition for each in d.requirements if each.assumed]
    typical = dict(point or defaults(d))
    for symbol in d.variables:
        if (inside := _inside(d.declared[symbol], typical)) is not None:
            typical[symbol] = inside
    return Domain(tuple(dict.fromkeys(conditions)), typical)


def _inside(declared: Declared, point: Mapping[Symbol, Expr]) -> Expr | None:
    """A value in the range that is no special one."""
    low, high = declared.bounds.low, declared.bounds.high
    if low == -oo:
        low = S.Zero if high == oo else high - Abs(high) - 3
    if high == oo:
        high = low + Abs(low) + 3
    if not (low.free_symbols | high.free_symbols) <= point.keys():
        return None
    try:
        digits = Decimal(Value.at(low + (high - low) * Rational(3, 7), "", point, _SHOWN_DIGITS).re)
    except DeriveError:
        return None
    if not digits.is_finite():
        return None
    value = Rational(*digits.as_integer_ratio())
    return ceiling(value) if declared.symbol.is_integer else value
