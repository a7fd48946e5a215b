import math
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import derive
from derive.errors import InputError, OutOfTime
from derive.runtime.batch import Failure, map_items
from derive.runtime.budget import run_limited
from derive.runtime.faults import RAISE
from derive.runtime.output import write_atomically


def test_a_limited_call_gives_its_value_or_its_error():
    assert run_limited(math.factorial, 5, seconds=60) == 120
    with pytest.raises(ValueError, match="negative"):
        run_limited(math.factorial, -1, seconds=60)


def test_a_limit_holds_in_a_thread_and_the_next_call_works():
    outcomes = []

    def work():
        with pytest.raises(OutOfTime):
            run_limited(time.sleep, 600, seconds=0.2)
        outcomes.append(run_limited(abs, -3, seconds=60))

    thread = threading.Thread(target=work)
    thread.start()
    thread.join(120)
    assert outcomes == [3]


def test_results_keep_their_order_and_an_error_costs_one_item(monkeypatch):
    monkeypatch.delenv(RAISE)
    ticks = []
    answers = map_items(math.isqrt, [16, -1, 81, 4], jobs=2, progress=lambda: ticks.append(1))
    assert [answers[0], answers[2], answers[3], len(ticks)] == [4, 9, 2, 4]
    assert answers[1].item == -1
    assert "nonnegative" in answers[1].message


def test_a_worker_out_of_time_costs_one_item():
    answers = map_items(time.sleep, [0, 600, 0, 0], jobs=2, seconds=3)
    assert [isinstance(answer, Failure) for answer in answers] == [False, True, False, False]
    assert "within 3 s" in answers[1].message


def test_a_worker_that_dies_costs_one_item(tmp_path):
    for name, line in (("good", "pass"), ("dies", "import os; os._exit(9)"), ("last", "pass")):
        (tmp_path / f"{name}.py").write_text(
            f"from derive import derivation\n@derivation\ndef {name}(d):\n    {line}\n    d.result('x', 2)\n"
        )
    good, dies, last = derive.evaluate_all([tmp_path / f"{name}.py" for name in ("good", "dies", "last")], jobs=2)
    assert float(good["x"]) == float(last["x"]) == 2
    assert "died" in dies.message


def test_cases_run_on_any_executor():
    with ThreadPoolExecutor(2) as executor:
        answers = derive.evaluate_all("quarter-wave-bandwidth", [{"ZL": 8}, {"ZL": -1}, {"ZL": 200}], executor=executor)
    assert (float(answers[0]["Z1"]), float(answers[2]["Z1"])) == (20, 100)
    assert "out of range" in answers[1].message


def test_a_dask_cluster_serves_a_batch():
    from distributed import Client

    cluster = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with Client(**cluster) as client:
        executor = client.get_executor()
        (verification,) = derive.verify_all("coax-max-power", seconds=60, executor=executor)
        (results,) = derive.evaluate_all("quarter-wave-bandwidth", [{"ZL": "2 ohm"}], digits=40, executor=executor)
    assert verification.ok
    assert results["Z1"].ball.contains(10)
    assert results["Z1"].ball.rad() < 1e-38


def test_a_failed_write_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    target = tmp_path / "sheet.tex"
    write_atomically(target, "old")

    def no_space(*_):
        raise OSError(28, os.strerror(28))

    monkeypatch.setattr("pathlib.Path.replace", no_space)
    with pytest.raises(InputError, match="No space"):
        write_atomically(target, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("sheet.tex", "old")]
