"""Nothing is lost without a word: not an option, and not the output."""

import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "arguments",
    [
        "sweep quarter-wave-bandwidth --over ZL=10:20:2 --over Z0=50:60:2 -o out.csv",
        "sheet quarter-wave-bandwidth -o one.tex --output=two.tex",
        "run quarter-wave-bandwidth --digits 3 --digits 4",
        "eval 1/3 --digits 3 --digits 4",
    ],
)
def test_a_repeated_option_is_refused(derive, tmp_path, arguments):
    status, out, err = derive(*arguments.split())
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert "more than once" in err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--help >/dev/full", "derive: cannot use standard output: No space left on device\n"),
        ("list >&-", "derive: standard output is closed\n"),
        ("check - <&-", "derive: standard input is closed\n"),
        ("new mine.py 2>/dev/full", ""),
        ("nonsense 2>&-", ""),
    ],
)
def test_a_stream_that_fails_is_one_message(tmp_path, line, message):
    command = ["sh", "-c", f'"$0" -m derive {line}', sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, message)
