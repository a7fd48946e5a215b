"""Right files of a release that look like slips, or are hard to check. They keep their digits. Never edit them."""

from pathlib import Path

import mpmath
import pytest
from mpmath import mpf

import derive

FOLDER = Path(__file__).parent / "0.1.0" / "borderline"

with mpmath.workdps(30):
    NOTED = {
        "rates": {"K": 16000, "B": 750, "pole": 13000, "gear": mpmath.pi / 100, "height": 1},
        "decibels": {
            "p": mpmath.sigmoid(3),
            "knee": mpmath.log1p(mpmath.exp(3)),
            "ratio": 100,
            "both": mpf("11.15"),
            "yagi": mpf("8.15"),
        },
        "shares": {"load": 30, "excess": mpf("0.0037") * mpf("298.15") - 1},
    }
    PLAIN = {
        "waves": {
            "S": mpmath.sqrt(mpmath.pi / 2) * mpmath.fresnels(mpmath.inf),
            "C": 2 * mpmath.sqrt(mpmath.pi / 6) * mpmath.fresnelc(mpmath.inf),
            "E": (mpmath.zeta(2) - mpmath.clcos(2, 2)) / 2,
        }
    }


@pytest.mark.parametrize("name", [*NOTED, *PLAIN])
def test_a_borderline_file_keeps_its_numbers(name):
    d, expected = derive.load(FOLDER / f"{name}.py"), (NOTED | PLAIN)[name]
    values = d.evaluate(digits=25)
    assert list(values) == list(expected)
    with mpmath.workdps(30):
        for result, value in values.items():
            assert mpmath.almosteq(value.mpmath, expected[result], 1e-23), result
            assert (value.certified, bool(value.note)) == (True, name in NOTED), result
    assert "<math" in d.html()


def test_a_plot_has_the_note_in_its_caption():
    d = derive.load(FOLDER / "rates.py")
    assert all("Note that its formula may mix" in sheet for sheet in (d.html(), d.latex()))
