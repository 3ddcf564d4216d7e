"""Keeps the program running as a child process, and sends it requests.

The Go package internal/pipe describes the protocol.
"""

import atexit
import os
import struct
import subprocess
import sys
import threading

from ._errors import ProgramError
from ._program import find_program

_HEADER = struct.Struct("<cQ")
_MOST_CHILDREN = max(4, os.cpu_count() or 0)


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

    def ask(self, kind: bytes, body: bytes) -> bytes:
        """Return the body of the reply. Raise OSError if the program has stopped."""
        if self.process.poll() is not None:
            raise BrokenPipeError  # writing would kill a Python that does not ignore SIGPIPE
        unsent = memoryview(_HEADER.pack(kind, len(body)) + body)
        while unsent:
            unsent = unsent[self._requests.write(unsent):]
        answered, size = _HEADER.unpack(self._read(_HEADER.size))
        if answered != kind:
            raise ProgramError(f"{find_program()} does not belong to this package; install the package again")
        return self._read(size)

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

    def ask(self, kind: bytes, body: bytes) -> bytes:
        with self._places:
            try:
                child = self._idle.pop()
            except IndexError:
                child = _Child()
            try:
                return self._ask(child, kind, body)
            except OSError:
                child = _Child()  # a request can be repeated without harm
            try:
                return self._ask(child, kind, body)
            except OSError:
                raise ProgramError(
                    f"crosstalk stopped twice on this request, the second time with status {child.process.returncode}; "
                    "see standard error for its message, and check that it has enough memory"
                ) from None

    def _ask(self, child: _Child, kind: bytes, body: bytes) -> bytes:
        try:
            reply = child.ask(kind, body)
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


def ask(kind: bytes, body: bytes) -> bytes:
    """Send a request to a child, and return its reply. A child that has died is replaced."""
    return _pool().ask(kind, body)
