"""Running the program from a script, and printing what it measured. Linux only."""

import argparse
import json
import os
import platform
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MIB = 1 << 20
REFUSED = 2


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float


@dataclass
class Program:
    path: str

    def output(self, line: str, *more: str | Path) -> str:
        """The standard output of a command. A failure ends the script with the same exit code."""
        done = subprocess.run([self.path, *line.split(), *more], stdout=subprocess.PIPE, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.returncode)
        return done.stdout

    def succeeds(self, line: str, *more: str | Path) -> bool:
        """Whether the answer is yes. Any failure but a no ends the script."""
        code = subprocess.call([self.path, *line.split(), *more], stdout=subprocess.DEVNULL)
        if code > 1 or code < 0:
            raise SystemExit(code)
        return code == 0

    def report(self, line: str, *more: str | Path) -> Any:
        return json.loads(self.output(line, *more, "--format", "json"))

    def plan(self, job: str) -> dict[str, Any] | None:
        """The plan of a job, unless the program refuses it. Any other failure ends the script."""
        done = subprocess.run([self.path, "plan", *job.split(), "--format", "json"], capture_output=True, check=False)
        if done.returncode not in (0, REFUSED):
            raise SystemExit(f"plan {job} exited with {done.returncode}: {done.stderr.decode()}")
        plan: dict[str, Any] | None = json.loads(done.stdout) if done.returncode == 0 else None
        return None if plan is None or plan["refusal"] else plan

    def start(self, line: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen([self.path, *line.split()], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def usage(self, job: str) -> Usage:
        start = time.perf_counter()
        process = self.start(f"count {job}")
        _, status, used = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise SystemExit(f"count {job} exited with {process.returncode}")
        return Usage(time.perf_counter() - start, used.ru_utime + used.ru_stime)

    def best(self, jobs: Sequence[str], rounds: int = 3) -> list[Usage]:
        """Each job's fastest run. The jobs take turns, so that a busy spell slows them alike."""
        runs = [[self.usage(job) for job in jobs] for _ in range(rounds)]
        return [min(usages, key=lambda usage: usage.seconds) for usages in zip(*runs, strict=True)]


def parser_with_program(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    default = os.environ.get("ENUMERANT", str(ROOT / "target/release/enumerant"))
    parser.add_argument("--program", type=Program, default=default, help="if not $ENUMERANT or the release build")
    return parser


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    flags = {flag for line in lines if line.startswith("flags") for flag in line.split()}
    vectors = " with AVX-512" if "avx512f" in flags else " with AVX2" if "avx2" in flags else ""
    return f"{len(os.sched_getaffinity(0))} cores of {next(names, platform.machine())}{vectors}"


def duration(seconds: float) -> str:
    for least, unit, name in [(5400, 3600, "h"), (90, 60, "min"), (1, 1, "s")]:
        if seconds >= least:
            return f"{seconds / unit:.{0 if seconds >= 10 * unit else 1}f} {name}"
    return f"{seconds * 1000:.0f} ms"


def size(count: float) -> str:
    return f"{count / MIB / 1024:.1f} GiB" if count >= 1024 * MIB else f"{count / MIB:.0f} MiB"


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, cells))} |" for cells in [heading, *rows]]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def write_whole(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text)
    partial.replace(path)


def replace_tables(page: Path, tables: dict[str, str]) -> None:
    """Puts each text between the lines `<!-- NAME -->` and `<!-- end -->` of a page."""
    text = page.read_text()
    for name, content in tables.items():
        before, mark, rest = text.partition(f"<!-- {name} -->\n")
        text = f"{before}{mark}{content}\n{rest[rest.index('<!-- end -->') :]}"
    write_whole(page, text)


def measure_into(description: str | None, pages: dict[Callable[[Program], str], str]) -> None:
    """Runs each measurement that the command line asks for, and puts its table in its page of docs/."""
    by_name = {measure.__name__: measure for measure in pages}
    parser = parser_with_program(description)
    parser.add_argument("--only", action="append", choices=by_name, help="measure only this")
    arguments = parser.parse_args()
    for name in arguments.only or by_name:
        figures = by_name[name](arguments.program)
        print(figures, end="\n\n", flush=True)
        replace_tables(ROOT / "docs" / pages[by_name[name]], {name: figures, "machine": f"Machine: {processor()}."})
