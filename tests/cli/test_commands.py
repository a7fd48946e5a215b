import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

HEAD = "from sympy import *\nfrom derive import derivation\n\n@derivation\ndef mine(d):\n    x = d.given('x', '2 m')\n"


def test_run_writes_the_contract_json(derive):
    status, out, _ = derive("run", "quarter-wave-bandwidth", "--json")
    (found,) = json.loads(out)["derivations"]
    assert (status, found["id"]) == (0, "quarter-wave-bandwidth")
    assert found["results"]["Z1"].items() >= {"re": "22.3606797749979", "im": "0", "unit": "ohm"}.items()


def test_run_takes_values_as_people_type_them(derive):
    status, out, _ = derive(
        "run", "quarter-wave-bandwidth", "--set", "ZL=0,2 kΩ", "--set", "f0 = 2.4GHz", "--digits", "4"
    )
    assert status == 0
    assert "100.0 Ω" in out


def test_a_setting_reaches_the_derivations_that_have_it(derive):
    _, out, _ = derive("run", "coax-max-power", "quarter-wave-bandwidth", "--set", "ZL=2", "--json", "--digits", "3")
    coax, transformer = json.loads(out)["derivations"]
    assert (coax["results"]["ratio"]["re"], transformer["results"]["Z1"]["re"]) == ("1.65", "10.0")


def test_list_finds_entries_by_word(derive):
    _, out, _ = derive("list", "COAX", "most power", "--json")
    assert ("coax-max-power", "lines") in [(each["id"], each["topic"]) for each in json.loads(out)["derivations"]]
    assert json.loads(derive("list", "zeppelin", "--json")[1]) == {"derivations": []}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run coax-max-powr", "did you mean 'coax-max-power'"),
        ("run coax-max-power --set Emax=1", "did you mean 'E_max'"),
        ("run coax-max-power --set b=3GHz", "b: expected m"),
        ("run coax-max-power --set b=-3mm", "out of range"),
        ("run coax-max-power --set b=3j", "must be real"),
        ("run coax-max-power --set b=nan", "cannot read"),
        ("run coax-max-power --set b", "NAME=VALUE"),
        ("run coax-max-power --digits 0", "--digits"),
        ("run coax-max-power --constants texbook", "did you mean 'textbook'"),
        ("run quarter-wave-bandwidth --set ZL=55", "band has edges"),
        ("run quarter-wave-bandwidth --set swr_max=3dB", "expected a pure number"),
        ("run missing.py", "no file"),
        ("verfy all", "did you mean 'verify'"),
        ("verify", "TARGET"),
        ("new notes.txt", "Python file"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(derive, arguments, cause):
    status, out, err = derive(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("d.result('y', q)", "mine.py:7: NameError"),
        ("d.result('y', x", "mine.py:7: SyntaxError"),
        ("d.given('y', '3 parsnips')", "mine.py:7: unknown unit"),
        ("raise SystemExit(0)", "mine.py:7: SystemExit"),
    ],
)
def test_an_error_in_a_file_has_its_line(derive, tmp_path, line, cause):
    (tmp_path / "mine.py").write_text(f"{HEAD}    {line}\n")
    status, _, err = derive("verify", "mine.py")
    assert status == 2
    assert cause in err


@pytest.mark.parametrize("command", ["verify", "run"])
def test_the_failing_step_comes_first(derive, tmp_path, command):
    steps = "    d.equal(x + x, 2 * x)\n    print('noise')\n"
    steps += "    d.result('A', pi * (x / 2) ** 2, closed_form=pi * x**2 / 2)\n"
    (tmp_path / "mine.py").write_text(HEAD + steps)
    status, out, _ = derive(command, "mine.py")
    assert status == 1
    assert out.splitlines()[1].startswith("mine.py:9: refuted")
    assert json.loads(derive(command, "mine.py", "--json")[1])["derivations"][0]["id"] == "mine"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_runs(derive, tmp_path, encoding):
    text = HEAD + "    d.result('R', d.given('r', '2 kΩ'))\n"
    (tmp_path / "mine.py").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert "2.00000 kΩ" in derive("run", "mine.py")[1]


def test_the_starter_file_works_and_is_never_overwritten(derive):
    assert derive("new", "my throw.py")[0] == 0
    status, out, _ = derive("verify", "my throw.py", "--json", "--seconds", "60")
    (found,) = json.loads(out)["derivations"]
    assert (status, {step["verdict"] for step in found["steps"]}) == (0, {"proved"})
    assert [(each["result"], each["verdict"]) for each in found["printed"]] == [("R_max", "confirmed")]
    assert "10.0000 m" in derive("run", "my throw.py", "--set", "v=36 km/h", "--set", "g=10")[1]
    assert derive("new", "my throw.py")[0] == 2


def test_help_does_not_import_sympy():
    code = "import sys, derive.cli\ntry: derive.cli.main(['--help'])\nfinally: print('sympy' in sys.modules)"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "verify" in out
    assert out.endswith("False\n")


def test_another_package_adds_a_catalogue(tmp_path):
    (topic := tmp_path / "shelf" / "statics").mkdir(parents=True)
    (topic / "mine.py").write_text(HEAD + "    d.result('y', 3 * x)\n")
    (info := tmp_path / "shelf-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: shelf\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[derive.catalogues]\nshelf = shelf\n")
    command = [sys.executable, "-m", "derive", "run", "statics", "--json"]
    out = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"PYTHONPATH": str(tmp_path)}
    ).stdout
    assert float(json.loads(out)["derivations"][0]["results"]["y"]["re"]) == 6


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_leaves_no_process(tmp_path):
    for name in ("one", "two"):
        wait = f"    import os, time\n    open('{name}.' + str(os.getpid()), 'w').close()\n    time.sleep(600)\n"
        (tmp_path / f"{name}.py").write_text(HEAD + wait)
    command = [sys.executable, "-m", "derive", "verify", "one.py", "two.py", "--jobs", "2"]
    default = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731  # A background job ignores SIGINT.
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=default)
    while len(workers := [int(file.suffix[1:]) for file in tmp_path.glob("*.[0-9]*")]) < 2:
        assert process.poll() is None
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    for worker in workers:
        with suppress(ProcessLookupError):
            os.kill(worker, signal.SIGKILL)
            pytest.fail(f"worker {worker} outlived the command")
