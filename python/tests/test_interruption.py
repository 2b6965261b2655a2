"""A count of hours shares the interpreter, tells its progress, and stops when it is asked to."""

import signal
import subprocess
import sys
import threading

import pytest

import enumerant

HOURS = {"sequence": "A058527", "start": 17, "to": 17, "threads": 1}


class Enough(Exception):
    pass


def test_progress_rises_on_the_callers_thread_and_an_exception_stops_the_count():
    heard = []

    def listen(fraction, seconds_left):
        heard.append((fraction, seconds_left > 0, threading.get_ident()))
        if len(heard) == 3:
            raise Enough

    with pytest.raises(Enough):
        enumerant.count(**HOURS, progress=listen)
    assert heard == sorted(heard)
    assert {report[1:] for report in heard} == {(True, threading.get_ident())}


def test_progress_ends_at_one():
    heard = []
    enumerant.table("A008300", 5, progress=lambda *report: heard.append(report))
    assert heard[-1] == (1.0, 0.0)


def test_other_threads_run_meanwhile():
    """The callback runs no Python code, so the other thread can only have had the lock from the count."""
    reports = {}
    counting = threading.Thread(
        target=enumerant.count, args=["A058527"], kwargs={"within": 2, "progress": reports.setdefault}
    )
    counting.start()
    seen = set()
    while counting.is_alive():
        seen.add(len(reports))
        counting.join(0.001)
    assert len(seen - {0, len(reports)}) > 0


def test_ctrl_c_ends_the_work_and_leaves_the_interpreter_usable():
    script = f"""
import enumerant, time
try:
    enumerant.count(**{HOURS}, progress=lambda *_: print("counting", flush=True))
except KeyboardInterrupt:
    def is_busy():
        before = time.process_time()
        time.sleep(0.2)
        return time.process_time() - before > 0.01
    while is_busy():
        pass
    print(enumerant.count("A172555", 1))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "counting\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0].endswith("{0: 1, 1: 70}\n")
        finally:
            child.kill()
