"""Talking to a running program, over pipes or on a pseudo-terminal."""

import os
import pty
import select
import signal
import termios
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from harness.command import PATIENCE, Word


class Listener:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.unread = b""

    def receive(self, deadline: float) -> bool:
        """Waits for more output. False if there will be none."""
        if not select.select([self.descriptor], [], [], max(deadline - time.monotonic(), 0))[0]:
            raise AssertionError(f"the program went quiet after {self.unread[-2000:]!r}")
        try:
            more = os.read(self.descriptor, 65536)
        except OSError:  # How a terminal says that the other end has closed.
            return False
        self.unread += more
        return bool(more)

    def expect(self, text: str) -> str:
        """Reads up to and including `text`, and returns what came before it."""
        deadline = time.monotonic() + PATIENCE
        while text.encode() not in self.unread:
            if not self.receive(deadline):
                raise AssertionError(f"no {text!r} in {self.unread[-2000:]!r}")
        before, _, self.unread = self.unread.partition(text.encode())
        return before.decode(errors="replace")

    def rest(self) -> str:
        deadline = time.monotonic() + PATIENCE
        while self.receive(deadline):
            pass
        rest, self.unread = self.unread, b""
        return rest.decode(errors="replace")


class Terminal(Listener):
    """A program whose controlling terminal is a new pseudo-terminal."""

    def __init__(self, command: Sequence[Word], folder: Path, env: Mapping[str, str]) -> None:
        self.status: int | None = None
        self.pid, descriptor = pty.fork()
        if self.pid == 0:
            try:
                termios.tcsetwinsize(0, (24, 200))
                os.chdir(folder)
                os.execve(command[0], tuple(command), {**env, "TERM": "xterm"})
            finally:
                os._exit(127)
        super().__init__(descriptor)

    def type(self, keys: str) -> None:
        os.write(self.descriptor, keys.encode())

    def await_editing(self) -> None:
        """Waits until the program takes single keys, which it may start to do after its prompt."""
        deadline = time.monotonic() + PATIENCE
        while termios.tcgetattr(self.descriptor)[3] & termios.ICANON:
            if time.monotonic() > deadline:
                raise AssertionError("the terminal still takes whole lines")
            time.sleep(0.005)

    def wait(self) -> int:
        if self.status is None:
            self.unread = self.rest().encode()
            self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self.status

    def close(self) -> None:
        if self.status is None:
            os.killpg(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.descriptor)
