import pytest

from derive.api import calculator
from derive.api.calculator import calculate
from derive.errors import InputError, OutOfTime


@pytest.mark.parametrize(
    ("text", "shown", "notes"),
    [
        ("1/2pi", "0.1592", ["a/bc is a/(bc)"]),
        ("log 100", "4.605", ["log is natural"]),
        ("sin 30", "-0.9880", ["the angle is in radians"]),
        ("1.23(4) m", "1.230 m", ["1.23(4) has an uncertainty"]),
        ("0.25(4)", "1.000", ["1.23(4) is a product"]),
        ("log10 1000", "3.000", []),
        ("4k7", "4700", ["4k7 is 4700"]),
        ("Γ(5)", "24.00", []),
        ("10 dBm + 3 dB", "13.00 dBm", []),
    ],
)
def test_the_calculator_keeps_to_the_conventions_of_programs_and_says_so(text, shown, notes):
    answer = calculate(text, 4)
    assert (str(answer), answer.as_json().get("notes", [])) == (shown, notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 + * 3", "'*' stands where a value is expected, at column 5"),
        ("a+b+c+p+q+r+f(2)", "the expression has no value for a, b, c, f, p, q and more"),
    ],
)
def test_an_error_comes_back_from_the_worker_with_its_cause(text, message):
    with pytest.raises(InputError) as raised:
        calculate(text)
    assert str(raised.value.reason) == message


def test_the_work_is_under_a_time_limit(monkeypatch):
    monkeypatch.setattr(calculator, "DEFAULT_SECONDS", -1000)
    with pytest.raises(OutOfTime):
        calculate("2 + 2")
