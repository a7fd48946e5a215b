"""What the printer writes must mean what it was given: to the reader of `derive check`, and so to anybody."""

from random import Random

import pytest
import sympy as sp

import derive
from derive.api.calculator import calculate
from derive.sheets.maths.amounts import with_comma
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import solid

a, b, c, p, q, r = sp.symbols("a b c p q r", positive=True)
u, v, z, s = sp.symbols("u v z s")
# A number of each shape that a sheet puts into a formula.
OPERANDS = {
    a: ("1.75", sp.Rational(7, 4)),
    b: (r"3 \times 10^{-1}", sp.Rational(3, 10)),
    c: ("5", sp.Integer(5)),
    p: (r"\frac{7}{5}", sp.Rational(7, 5)),
    q: (r"0.46 \pi", 23 * sp.pi / 50),
    r: (r"\frac{\pi}{3}", sp.pi / 3),
    u: ("-1.2", sp.Rational(-6, 5)),
    v: (r"\mathrm{j}3", 3 * sp.I),
    z: (r"2 - \mathrm{j}0.5", 2 - sp.I / 2),
    s: (r"2 \angle {30^{\circ}}", sp.sqrt(3) + sp.I),
}
NUMBERS, POINT = ({symbol: pair[at] for symbol, pair in OPERANDS.items()} for at in (0, 1))
LEAVES = [*POINT, *map(sp.sympify, (2, 3, -1, sp.I, sp.pi, sp.S.Half, sp.Rational(-2, 3)))]
JOINS = [
    *[lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y, lambda x, y: x / y] * 3,
    lambda x, y: x**2 * y,
    lambda x, y: y / x**3,
    lambda x, y: sp.sqrt(x) * y,
    lambda x, y: y / sp.sqrt(x),
    lambda x, y: sp.sqrt(x) * sp.sqrt(y),
    lambda x, y: a ** (x / 7) * y,
    lambda x, y: sp.exp(-x / 5) * y,
    lambda x, y: sp.sin(x) * y,
    lambda x, y: y / sp.cos(x) ** 2,
    lambda x, y: sp.log(x) * y,
    lambda x, y: sp.Abs(x, evaluate=False) * y,
    lambda x, y: sp.conjugate(z) ** 2 * x + y,
    lambda x, y: sp.re(x, evaluate=False) * y,
]


def formula(random, depth):
    if not depth or random.random() < 0.15:
        return random.choice(LEAVES)
    return random.choice(JOINS)(formula(random, depth - 1), formula(random, depth - 1))


def formulas(seed, count):
    """Random formulas with their values by sympy."""
    random = Random(seed)
    while count:
        made = formula(random, 3)
        value = made.xreplace(POINT).evalf(20)
        if value.is_finite and 1e-6 < abs(value) < 1e9:
            count -= 1
            yield made, complex(value)


@pytest.mark.parametrize(("seed", "room", "comma"), [(1, 100, False), (2, 100, True), (3, 9, False)])
def test_a_formula_with_its_numbers_reads_back_as_its_value(seed, room, comma):
    for made, value in formulas(seed, 25):
        latex = solid(Printer(Style(room=room), NUMBERS)(made))
        read = calculate(with_comma(latex) if comma else latex)
        assert complex(float(read.re), float(read.im)) == pytest.approx(value, rel=1e-9), (made, latex)


def test_a_formula_in_symbols_reads_back_as_its_value():
    data = "".join(f"${symbol} = {number}$\n\n" for symbol, number in NUMBERS.items())
    for made, value in formulas(4, 25):
        latex = solid(Printer()(made))
        number = rf"{value.real:.14f} {'-' if value.imag < 0 else '+'} \mathrm{{j}}{abs(value.imag):.14f}"
        link = derive.check(rf"{data}$w = {latex}$ and $|w - ({number})| + 1 = 1.00000$").links[-1]
        assert link.verdict in ("proved", "confirmed"), (made, latex)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("coax-max-power", {"decimal_comma": True}),
        ("quarter-wave-bandwidth", {"digits": 30}),
        ("cylindrical-cavity-modes", {}),
        ("cavity-post-shift", {}),
    ],
)
def test_check_reads_a_sheet_and_finds_a_wrong_answer_only_if_one_is_put_there(name, options):
    sheet = derive.load(name).latex(**options)
    verdicts = [link.verdict for link in derive.check(sheet).links]
    assert not {"refuted", "unreadable"} & set(verdicts)
    assert not derive.check(sheet.replace(r"\boxed{", r"\boxed{1.1 \cdot ")).ok
