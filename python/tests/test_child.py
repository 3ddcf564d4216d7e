"""The life of the child process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psutil
import pytest

import crosstalk
from crosstalk import Counts

# It takes a minute or more, unless it is stopped.
LONG_CALL = "crosstalk.cer('ab' * 2_000_000, 'cd' * 2_000_000)"


def programs(parent=None):
    return [p for p in psutil.Process(parent).children() if p.name() == "crosstalk" and alive(p)]


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def eventually(condition):
    deadline = time.monotonic() + 20
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result


def busy_program(parent):
    return eventually(lambda: [p for p in programs(parent) if p.cpu_times().user > 0.2])[0]


@contextmanager
def python(script):
    """Run a script in a process group of its own."""
    line = [sys.executable, "-u", "-W", "error::ResourceWarning", "-c", f"import crosstalk, os, sys\n{script}"]
    pipe = subprocess.PIPE
    with subprocess.Popen(line, stdin=pipe, stdout=pipe, stderr=pipe, text=True, start_new_session=True) as process:
        try:
            yield process
        finally:
            process.kill()


def check(n):
    """Ask questions whose answers show if they went to the wrong caller."""
    for extra in range(20):
        assert crosstalk.count("a " * n, "a " * n + "b " * extra) == Counts(n, 0, 0, extra)
    assert crosstalk.score("a " * n, "a").counts.ref_words == n
    return n


def test_keeps_its_child():
    check(1)
    before = programs()
    check(2)
    assert programs() == before != []


def test_threads():
    with ThreadPoolExecutor(16) as threads:
        assert list(threads.map(check, range(1, 65))) == list(range(1, 65))
    assert len(programs()) <= max(4, os.cpu_count())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_while_threads_are_asking(method):
    check(1)
    before = programs()
    with ThreadPoolExecutor(6) as threads:
        here = threads.map(check, range(1, 30))
        with multiprocessing.get_context(method).Pool(3) as workers:
            assert workers.map_async(check, range(1, 30), 1).get(120) == list(here)
            theirs = [program for worker in multiprocessing.active_children() for program in programs(worker.pid)]
    assert theirs
    eventually(lambda: not any(map(alive, theirs)))
    assert all(map(alive, before))


def test_a_fork_that_exits_leaves_the_child_alone():
    with python(
        "import psutil\ncrosstalk.wer('a', 'b')\nbefore = psutil.Process().children()\n"
        "if os.fork() == 0: sys.exit()\n"
        "os.wait()\nprint(crosstalk.wer('a b', 'a'), psutil.Process().children() == before)"
    ) as process:
        assert process.communicate() == ("0.5 True\n", "")


def test_replaces_a_killed_child():
    for _ in range(3):
        check(3)
        killed = programs()
        for program in killed:
            program.kill()
        check(4)
        assert set(programs()) - set(killed)


def test_repeats_a_request_once():
    script = f"try: {LONG_CALL}\nexcept crosstalk.ProgramError as e: print(e)\nprint(crosstalk.wer('a', 'b'))"
    with python(script) as process:
        for _ in range(2):
            program = busy_program(process.pid)
            program.kill()
            eventually(lambda: not alive(program))
        message, rate = process.communicate()[0].splitlines()
    assert "stopped twice" in message and rate == "1.0"


def test_ctrl_c_stops_the_work_and_nothing_else():
    with python(
        "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"try: {LONG_CALL}\nexcept KeyboardInterrupt: print(crosstalk.wer('a b', 'a'))\ninput()"
    ) as process:
        program = busy_program(process.pid)
        os.killpg(process.pid, signal.SIGINT)
        assert process.stdout.readline() == "0.5\n"
        assert not alive(program)


def test_a_timeout_is_not_taken_for_a_dead_child():
    with python(
        "import signal\ndef expire(*_): raise TimeoutError\nsignal.signal(signal.SIGALRM, expire)\n"
        f"try: {LONG_CALL}\nexcept TimeoutError: print(crosstalk.wer('a b', 'a'))"
    ) as process:
        busy_program(process.pid)
        process.send_signal(signal.SIGALRM)
        assert process.communicate(timeout=20)[0] == "0.5\n"


@pytest.mark.parametrize("script", [
    "input()",
    "input()\nos._exit(0)",
    "input()\nos.kill(os.getpid(), 9)",
    # The fork lives on, and holds the pipe open.
    "input()\nif os.fork(): os.kill(os.getpid(), 9)\ninput()",
])
def test_an_idle_child_ends_with_its_parent(script):
    with python(f"print(crosstalk.wer('a', 'b'))\n{script}") as process:
        process.stdout.readline()
        program, = programs(process.pid)
        print(file=process.stdin, flush=True)
        eventually(lambda: not alive(program))


@pytest.mark.parametrize("call", [LONG_CALL, "crosstalk.score('a b ' * 900_000, 'b c d ' * 600_000, cost='levenshtein')"])
def test_a_busy_child_ends_with_its_parent(call, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with python(call) as process:
        program = busy_program(process.pid)
        process.kill()
        eventually(lambda: not alive(program))


@pytest.mark.skipif(sys.platform != "linux", reason="the program watches its memory only on Linux")
def test_raises_the_message_of_a_program_that_lacks_memory(tmp_path):
    large = tmp_path / "large.stm"
    with large.open("wb") as file:
        file.truncate(1 << 40)  # it takes no room
    with pytest.raises(crosstalk.InputError, match="need more than the .* of memory"):
        crosstalk.score(large, large)
    check(1)


def test_says_when_the_program_is_missing(monkeypatch):
    monkeypatch.setenv("CROSSTALK_PROGRAM", "/no/such/program")
    with python("crosstalk.wer('a', 'b')") as process:
        assert "ProgramError: /no/such/program cannot be started" in process.communicate()[1]
