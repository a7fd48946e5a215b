import html
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from derive.cli import main

HERE = Path(__file__).parent


def _program(*names):
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} must be installed in CI")
    pytest.skip(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def gallery():
    return str(HERE / "gallery.py")


@pytest.fixture(scope="session")
def awkward():
    return str(HERE / "awkward.py")


@pytest.fixture
def cli(capsys):
    """Runs the command line, and gives its exit status and its messages."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(each) for each in arguments])
        return stop.value.code, capsys.readouterr().err

    return run


@pytest.fixture
def pdf_text():
    program = _program("pdftotext")
    _program("pdflatex")

    def read(path):
        return " ".join(subprocess.run([program, path, "-"], capture_output=True, check=True).stdout.decode().split())

    return read


@pytest.fixture
def typeset(tmp_path, pdf_text):
    """Compiles LaTeX, which must give no error and no overfull box, and gives the text on its pages."""

    def run(source):
        (tmp_path / "test.tex").write_text(source, encoding="utf-8")
        command = [_program("pdflatex"), "-interaction=batchmode", "-no-shell-escape", "test.tex"]
        subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=600)
        log = (tmp_path / "test.log").read_text(errors="replace").splitlines()
        assert [line for line in log if line.startswith(("!", "Overfull", "Missing character"))] == []
        return pdf_text(tmp_path / "test.pdf")

    return run


@pytest.fixture
def browse(tmp_path):
    """Opens a page in a frame of some width, and gives the value of a script run on its `document`."""
    browser = _program("chromium", "chromium-browser", "google-chrome")

    def run(page, width, script):
        # The page's own policy forbids scripts, so the measuring is done from a frame around it.
        measure = f"const document = event.target.contentDocument; report({script})"
        frame = tmp_path / "frame.html"
        frame.write_text(
            "<!DOCTYPE html><meta charset=utf-8>"
            "<script>const report = value => out.textContent = JSON.stringify(value)</script>"
            f'<pre id="out"></pre><iframe style="width:{width}px;height:900px;border:0" '
            f'onload="{html.escape(measure)}" srcdoc="{html.escape(page)}"></iframe>',
            encoding="utf-8",
        )
        quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
        flags = ["--headless", "--no-first-run", *(f"--disable-{each}" for each in quiet), "--hide-scrollbars"]
        flags += [
            f"--user-data-dir={tmp_path / 'profile'}",
            *["--no-sandbox"] * (getattr(os, "getuid", lambda: 1)() == 0),
        ]
        dom = subprocess.run([browser, *flags, "--dump-dom", frame.as_uri()], capture_output=True, timeout=300).stdout
        return json.loads(html.unescape(dom.decode().split('<pre id="out">')[1].split("</pre>")[0]))

    return run
