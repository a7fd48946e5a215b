import numpy as np
import pytest

import derive
from derive.errors import DeriveError
from derive.model.values.data import resolve
from derive.sheets.figures import draw
from derive.sheets.figures.smith import arc_between
from derive.sheets.figures.view import finite_peaks, view
from derive.sheets.notation import Notation
from derive.sheets.numbers import Numbers


def axes_of(d, number, **settings):
    spec = [step.figure for step in d.steps if step.figure][number]
    return draw(spec, Numbers(d.ledger, resolve(d.ledger, settings), 5, Notation(d.ledger, 30))).axes[0]


def dots(axes):
    return np.concatenate([line.get_xydata() for line in axes.lines if line.get_marker() == "o"])


def reflection(z):
    return (z - 1) / (z + 1)


def test_the_marked_optimum_follows_the_data():
    axes = axes_of(derive.load("coax-max-power"), 0, b="10 mm")
    ((place, height),) = dots(axes)
    assert place == pytest.approx(10 / np.sqrt(np.e))
    assert height == pytest.approx(np.nanmax(axes.lines[0].get_ydata()))
    assert "mm" in axes.get_xlabel()


def test_a_resonance_is_shown_whole_and_a_pole_is_not():
    x = np.linspace(0, 2, 600)
    resonance, pole = (lambda f: 1 / np.hypot(f - 1, 0.004)), (lambda f: 1 / (f - 1))
    assert list(finite_peaks(resonance, x, resonance(x))) == [resonance(x).max()]
    assert list(finite_peaks(pole, x, pole(x))) == []


def test_smith_points_stand_where_a_paper_chart_has_them(gallery):
    points = dots(axes_of(derive.load(f"{gallery}:stub"), 1))
    assert points @ [1, 1j] == pytest.approx([0.4 + 0.2j, 0.2 - 0.4j, 0])


def test_a_series_reactance_keeps_the_resistance():
    path = arc_between(reflection(0.5 + 1j), reflection(0.5 - 0.2j))
    assert ((1 + path) / (1 - path)).real == pytest.approx(0.5)


def test_a_shunt_reactance_keeps_the_conductance():
    path = arc_between(reflection(1 / (1 + 2j)), 0)
    assert ((1 - path) / (1 + path)).real == pytest.approx(1)


def test_a_line_turns_clockwise():
    assert arc_between(0.5, -0.5)[30] == pytest.approx(-0.5j)
    # A quarter-wave transformer from z = 4 to the match has the impedance 2.
    path = arc_between(reflection(4), 0)
    assert abs(reflection((1 + path) / (1 - path) / 2)) == pytest.approx(1 / 3)
    assert path[30].imag < 0


def test_poles_are_cut_off_but_a_marked_peak_is_not():
    x = np.linspace(0, 3, 601)
    assert np.abs(view([np.tan(x)])).max() < 20
    assert view([1 / (1e-3 + (x - 1) ** 2)], [1000])[1] > 1000


def test_arrows_point_along_the_field(gallery):
    (arrows,) = [each for each in axes_of(derive.load(f"{gallery}:modes"), 1).collections if hasattr(each, "U")]
    centre = np.hypot(arrows.X, arrows.Y).argmin()
    assert (arrows.U[centre], abs(arrows.V[centre])) == pytest.approx((0, 1), abs=1e-3)


@pytest.mark.parametrize(
    ("figure", "cause"),
    [
        (lambda d, x, t: d.plot("", x, x), "has no end"),
        (lambda d, x, t: d.plot("", x * t, (x, 0, 1)), "still depends on t"),
        (lambda d, x, t: d.plot("", x, (2 * x, 0, 1)), "declared symbol"),
        (lambda d, x, t: d.smith("", x, of="w"), "Smith chart"),
        (lambda d, x, t: d.field("", [x, x, x], (x, 0, 1), (t, 0, 1)), "two components"),
        (lambda d, x, t: d.schematic("", "port | lien: Z0"), "did you mean 'line'"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused_where_it_is_written(figure, cause):
    d = derive.Derivation("test")
    with pytest.raises(DeriveError, match=cause):
        figure(d, d.given("x", "1"), d.variable("t"))


@pytest.mark.parametrize(
    ("value", "formula", "unit", "ends", "level"),
    [
        ("20 °C", lambda a, x: a + derive.exact("10 K") * x, "°C", (30, 120), 20),
        ("32 °F", lambda a, x: a + derive.exact("10 K") * x, "°F", (50, 212), 32),
        ("-20 dBm", lambda a, x: a * x**2, "dBm", (-20, 0), -20),
        ("1 mV/m", lambda a, x: a / x, "dBµV/m", (60, 40), 60),
    ],
)
def test_an_axis_in_degrees_or_decibels_has_their_numbers(value, formula, unit, ends, level):
    d = derive.Derivation("trial")
    a, x = d.given("a", value), d.variable("x", between=(1, 10))
    d.plot("A curve.", formula(a, x), x, level=a, unit=unit)
    curve, *lines = axes_of(d, 0).lines
    assert curve.get_ydata()[[0, -1]] == pytest.approx(ends, abs=1e-9)
    assert lines[-1].get_ydata()[0] == pytest.approx(level)


def test_a_curve_has_a_gap_where_its_integral_diverges():
    d = derive.Derivation("trial")
    x, t = d.variable("x"), d.variable("t")
    d.plot("A curve.", d.integrate("s", 1 / t**2, (t, x, 4), to=1 / x - 0.25), (x, -1, 2))
    places, heights = axes_of(d, 0).lines[0].get_data()
    assert np.isnan(heights[places <= 0]).all()
    assert heights[places > 0.5] == pytest.approx(1 / places[places > 0.5] - 0.25)
