"""A fault planted in our own code is never taken for bad input, for an interruption or for a missing value."""

import re

import pytest

from derive.runtime.faults import RAISE

SWEEP = "sweep quarter-wave-bandwidth --over ZL=10:20:2 -o out.csv"
PLANTED = [
    ("derive.cli.run._rows", "run quarter-wave-bandwidth"),
    ("derive.cli.console.table", "list"),
    ("derive.cli.console.print_json", "eval 1+1 --json"),
    ("derive.sheets.sweeps.table._plain", SWEEP),
    ("derive.sheets.writers.latex.encodable", "sheet quarter-wave-bandwidth -o out.tex"),
]


@pytest.fixture
def plant(monkeypatch):
    def put(place, kind=AttributeError):
        def broken(*arguments, **options):
            raise kind("planted")

        monkeypatch.setattr(place, broken)

    return put


@pytest.mark.parametrize(("place", "arguments"), PLANTED)
def test_a_fault_is_one_message_with_its_place(derive, plant, monkeypatch, tmp_path, place, arguments):
    monkeypatch.delenv(RAISE)
    plant(place)
    status, _, err = derive(*arguments.split())
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert re.fullmatch(r"derive: (\S+: )?internal error, .*: AttributeError: planted, at derive.\S+\.py:\d+\n", err)


@pytest.mark.parametrize(("place", "arguments"), PLANTED)
def test_a_fault_is_raised_on_request(derive, plant, place, arguments):
    plant(place)
    with pytest.raises(AttributeError, match="planted"):
        derive(*arguments.split())


@pytest.mark.parametrize("arguments", ["verify", "sheet -o out.tex"])
def test_a_fault_in_judging_is_no_refutation(derive, plant, monkeypatch, arguments):
    monkeypatch.delenv(RAISE)
    plant("derive.model.judging.verification._judge_answer")
    status, _, err = derive(*arguments.split(), "quarter-wave-bandwidth")
    assert (status, err.count("derive: quarter-wave-bandwidth: internal error")) == (2, 1)
    assert "refuted" not in err


def test_a_stream_that_ends_early_is_no_interruption(derive, plant, monkeypatch):
    monkeypatch.delenv(RAISE)
    plant("derive.cli.console.table", EOFError)
    status, _, err = derive("list")
    assert status == 2
    assert "internal error" in err


@pytest.mark.parametrize("arguments", ["run", "verify", "sheet -o out.tex", "sweep --over x=1:2:2 -o out.csv"])
@pytest.mark.parametrize("indent", ["", "    "], ids=["on import", "in the derivation"])
def test_a_users_own_exception_is_the_users(derive, tmp_path, arguments, indent):
    head = "from derive import derivation\n@derivation\ndef mine(d):\n    d.given('x', '2')\n"
    (tmp_path / "mine.py").write_text(f"{head}{indent}raise KeyError('theirs')\n")
    assert derive(*arguments.split(), "mine.py") == (2, "", "derive: mine.py:5: KeyError: 'theirs'\n")
