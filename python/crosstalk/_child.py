"""Keeps the program running as a child process, and sends it requests.

The Go package internal/pipe describes the protocol.
"""

import atexit
import errno
import os
import struct
import subprocess
import sys
import threading
from contextlib import suppress
from typing import NamedTuple

from ._errors import ProgramError
from ._program import find_program

_HEADER = struct.Struct("<cQ")
_MOST_CHILDREN = max(4, os.cpu_count() or 0)

# The command line's exit codes.
BAD_INPUT, BAD_USAGE = 1, 2


class Reply(NamedTuple):
    body: bytes
    #: What a command wrote to standard error.
    messages: bytes


class _Child:
    """One running program, which one thread uses at a time."""

    def __init__(self) -> None:
        program = find_program()
        # Ctrl+C must reach only Python, which then decides about the child.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        try:
            with _starting:
                # There are no buffers, because a fork would flush its copy of them.
                self.process = subprocess.Popen(
                    [program, "pipe"], bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                    cwd=os.sep, start_new_session=True, creationflags=flags,
                )
        except OSError as error:
            raise ProgramError(f"{program} cannot be started: {error.strerror}; install the package again") from error
        assert self.process.stdin and self.process.stdout
        self._requests, self._replies = self.process.stdin, self.process.stdout
        if sys.platform == "linux":
            import fcntl

            set_size = 1031  # Python 3.9 lacks the name F_SETPIPE_SZ
            with suppress(OSError):
                fcntl.fcntl(self._requests, set_size, 256 << 10)  # a batch then needs only one write

    def ask(self, kind: bytes, *body: bytes) -> Reply:
        """Raise ConnectionError if the program has been killed or has crashed."""
        if self.process.poll() is not None:
            raise BrokenPipeError  # writing would kill a Python that does not ignore SIGPIPE
        self._write(b"".join([_HEADER.pack(kind, sum(map(len, body))), *body]))
        messages = b""
        while True:
            try:
                answered, size = _HEADER.unpack(self._read(_HEADER.size))
            except BrokenPipeError:
                if messages and self.process.wait() == BAD_INPUT:
                    return Reply(bytes([BAD_INPUT]), messages)  # a command that lacks memory ends the program
                raise
            if answered == kind:
                return Reply(self._read(size), messages)
            if answered != b"e":
                raise ProgramError(f"{find_program()} does not belong to this package; install the package again")
            messages += self._read(size)

    def _write(self, data: bytes) -> None:
        unsent = memoryview(data)
        try:
            while unsent:
                unsent = unsent[self._requests.write(unsent):]
        except OSError as error:
            if error.errno == errno.EINVAL:  # a broken pipe on Windows
                raise BrokenPipeError from error
            raise

    def _read(self, size: int) -> bytes:
        parts = []
        while size:
            parts.append(self._replies.read(min(size, 1 << 16)))
            if not parts[-1]:
                raise BrokenPipeError
            size -= len(parts[-1])
        return b"".join(parts)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self._requests.close()
        self._replies.close()


class _Pool:
    """The children of one process. There is one for each thread that is asking, up to a limit."""

    def __init__(self) -> None:
        self._idle: list[_Child] = []
        self._places = threading.BoundedSemaphore(_MOST_CHILDREN)

    def ask(self, kind: bytes, *body: bytes) -> Reply:
        with self._places:
            for take in (self._take, _Child):  # a request can be repeated without harm
                child = take()
                with suppress(ConnectionError):
                    return self._ask(child, kind, *body)
        raise ProgramError(
            f"crosstalk stopped twice on this request, the second time with status {child.process.returncode}; "
            "see standard error for its message, and check that it has enough memory"
        )

    def _take(self) -> _Child:
        with suppress(IndexError):
            return self._idle.pop()
        return _Child()

    def _ask(self, child: _Child, kind: bytes, *body: bytes) -> Reply:
        try:
            reply = child.ask(kind, *body)
        except BaseException:
            child.stop()  # after KeyboardInterrupt it would still be at work, and answer the wrong request
            raise
        self._idle.append(child)
        return reply

    def stop(self) -> None:
        while self._idle:
            self._idle.pop().stop()


# A forked process gets a pool of its own, and leaves those of its ancestors alone.
_pools: dict[int, _Pool] = {}

# A fork in the middle of another thread's Popen would keep pipes open that Popen waits for.
_starting = threading.RLock()
if sys.platform != "win32":
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_starting.release)


def _pool() -> _Pool:
    pid = os.getpid()
    return _pools.get(pid) or _pools.setdefault(pid, _Pool())


@atexit.register
def _stop_all() -> None:
    for pool in list(_pools.values()):
        pool.stop()  # this only closes the pipes of an ancestor's children, since Popen signals only its own


def ask(kind: bytes, *body: bytes) -> Reply:
    """Send a child a request whose body is in parts, and return its reply. A child that has died is replaced."""
    return _pool().ask(kind, *body)
