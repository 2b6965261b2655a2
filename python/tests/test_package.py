"""What the wheel installs: the command, the stubs and the examples."""

import doctest
import importlib.metadata
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

import enumerant

GUIDE = Path(__file__).parents[2] / "docs/guide/python.md"


def test_the_command_prints_and_exits_as_the_program_does(command):
    assert command("count A172555 --to 2 --format oeis").stdout == "1, 70, 44730\n"
    assert command("--version").stdout == f"enumerant {enumerant.__version__}\n"
    assert [command(line).returncode for line in ["catalog no such thing", "count --to"]] == [1, 2]


def test_a_slurm_script_runs_the_command_and_not_python(command, program, tmp_path):
    assert f"program={program}\n" in command("plan A172555 --to 50 --slurm --dir", tmp_path / "run").stdout


def test_ctrl_c_ends_the_command(program):
    with subprocess.Popen(
        [program, "count", "A058527", "--to", "17"], stderr=subprocess.PIPE, stdout=subprocess.DEVNULL
    ) as child:
        try:
            assert b"this will take" in child.stderr.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=120) == -signal.SIGINT
        finally:
            child.kill()


def test_ctrl_c_saves_a_run_directory(program, tmp_path):
    with subprocess.Popen([program, "count", "A058527", "--to", "17", "--dir", tmp_path]) as child:
        try:
            while child.poll() is None and not any(tmp_path.glob("*.ledger")):
                time.sleep(0.05)
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=120) == 75
        finally:
            child.kill()


def test_the_wheel_is_typed_and_stable_and_has_no_results():
    wheel = importlib.metadata.distribution("enumerant")
    names = {path.name for path in wheel.files}
    assert {"py.typed", "_native.pyi"} <= names
    assert "cp39-abi3" in wheel.read_text("WHEEL")
    assert not [name for name in names if re.fullmatch(r"b\d+\..*", name)]


def test_everything_public_has_a_docstring():
    assert [name for name in enumerant.__all__ if not getattr(enumerant, name).__doc__] == []


@pytest.mark.parametrize("module", [enumerant, enumerant.catalogue, enumerant.counting, enumerant.finding])
def test_the_examples_in_the_docstrings(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_guide_goes_from_a_count_to_a_plot(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", GUIDE.read_text(), re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, GUIDE.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
    assert (tmp_path / "ratios.svg").read_text().startswith("<?xml")
