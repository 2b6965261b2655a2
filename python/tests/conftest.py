"""The tests run on the installed wheel."""

import subprocess
import sysconfig
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture
def program() -> Path:
    return Path(sysconfig.get_path("scripts")) / "enumerant"


@pytest.fixture
def command(program: Path) -> Callable[..., "subprocess.CompletedProcess[str]"]:
    def run(line: str, *more: object) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([program, *line.split(), *map(str, more)], capture_output=True, text=True, check=False)

    return run
