import csv
import re

import mpmath
import pytest


@pytest.fixture
def table(cli, tmp_path, gallery):
    def run(*arguments):
        assert cli("sweep", f"{gallery}:stub", *arguments, "-o", tmp_path / "out.csv")[0] == 0
        return list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))

    return run


def test_a_table_has_units_and_both_parts_of_a_complex_result(table):
    rows = table("--over", "Z0=0.01kohm:90ohm:5")
    assert [row["Z0 (ohm)"] for row in rows] == ["10", "30", "50", "70", "90"]
    for row in rows:
        line = float(row["Z0 (ohm)"])
        gamma = complex(float(row["Gamma re"]), float(row["Gamma im"]))
        assert gamma == pytest.approx((20 - 10j - line) / (20 - 10j + line))
    assert all(re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) for row in rows for cell in row.values())


def test_certified_digits_on_a_logarithmic_grid(table):
    rows = table("--over", "Z0=10:1000:3", "--log", "--set", "Z_L=7", "--result", "swr", "--digits", 40)
    assert list(rows[1]) == ["Z0 (ohm)", "swr"]
    with mpmath.workdps(50):
        assert abs(mpmath.mpf(rows[1]["swr"]) - mpmath.mpf(100) / 7) < 1e-38


@pytest.mark.parametrize("points", [3, 4097])
def test_an_infinite_value_leaves_its_cell_empty_in_short_and_long_sweeps(table, points):
    rows = table("--over", f"Z_L=25:75:{points}", "--result", "RL")
    assert [row["Z_L (ohm)"] for row in rows if not row["RL (dB)"]] == ["50"]
    assert float(rows[0]["RL (dB)"]) == pytest.approx(20 * mpmath.log10(3), rel=1e-11)


@pytest.mark.parametrize("points", [10, 9001])
def test_points_outside_the_model_lose_only_the_results_that_need_it(cli, tmp_path, points):
    path = tmp_path / "out.csv"
    status, message = cli("sweep", "quarter-wave-bandwidth", "--over", f"ZL=10:100:{points}", "-o", path)
    assert status == 0
    assert "left empty: The band has edges only if" in message
    for row in csv.DictReader(path.read_text().splitlines()):
        load = float(row["ZL (ohm)"])
        assert float(row["Z1 (ohm)"]) == pytest.approx((50 * load) ** 0.5)
        assert load == 75 or bool(row["bandwidth (Hz)"]) == (not 50 / 1.5 < load < 75)


@pytest.mark.parametrize("name", ["out.csv", "out.png"])
def test_a_sweep_wholly_outside_the_model_is_an_error(cli, tmp_path, name):
    arguments = "--over", "ZL=40:60:3", "--result", "bandwidth", "-o", tmp_path / name
    status, message = cli("sweep", "quarter-wave-bandwidth", *arguments)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "The band has edges only if" in message


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_plots(cli, tmp_path, gallery, suffix, start):
    path = tmp_path / f"out.{suffix}"
    assert cli("sweep", f"{gallery}:stub", "--over", "Z0=10:90:50", "--result", "Z_in", "-o", path)[0] == 0
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("over", "cause"),
    [
        ("Z0=10:90", "NAME=FROM:TO:POINTS"),
        ("Z9=10:90:5", "unknown input"),
        ("Z0=10:90:1", "points"),
        ("Z0=10:10:5", "different"),
        ("Z0=1:2kohm:5", "two readings"),
        ("Z0=1m:2m:5", "expected ohm"),
        ("Z0=-10:90:5", "out of range"),
    ],
)
def test_bad_ranges(cli, tmp_path, gallery, over, cause):
    status, message = cli("sweep", f"{gallery}:stub", "--over", over, "-o", tmp_path / "out.csv")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in message


def test_a_long_table_is_written_in_pieces_under_one_header(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("derive.sheets.sweeps.table._BLOCK_CELLS", 1000)
    source, path = tmp_path / "root.py", tmp_path / "out.csv"
    body = "d.result('y', d.given('a', '1', kind='real') ** 0.5)"
    source.write_text(f"from derive import derivation\n@derivation\ndef root(d):\n    {body}\n")
    assert cli("sweep", source, "--over", "a=2996:-4:3001", "-o", path)[0] == 0
    lines = path.read_text().splitlines()
    assert (len(lines), lines[0], lines[497], lines[-1]) == (3002, "a,y re,y im", "2500,50,0", "-4,0,2")


def test_levels_are_swept_in_even_steps_of_decibels(cli, tmp_path):
    step = "d.result('Q', d.given('P', '1 W') / 10, unit='dBm')"
    (tmp_path / "pad.py").write_text(f"from derive import derivation\n@derivation\ndef pad(d):\n    {step}")
    for name in ("out.csv", "out.svg"):
        assert cli("sweep", tmp_path / "pad.py", "--over", "P=-20dBm:10dBm:4", "-o", tmp_path / name)[0] == 0
    assert [row.split(",")[1] for row in (tmp_path / "out.csv").read_text().split()[-4:]] == ["-30", "-20", "-10", "0"]
