"""A program in a real pseudo-terminal, with its screen."""

import os
import select
import struct
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pyte
import pytest

try:
    import fcntl
    import termios
except ImportError:
    fcntl = termios = None

COMMAND = Path(sys.executable).with_name("roomswap")


class Terminal:
    PYTHON = sys.executable

    def __init__(self, *arguments, command=COMMAND, size=(80, 24), **environment):
        if fcntl is None:
            pytest.skip("this system has no pseudo-terminals")
        self.master, self.slave = os.openpty()
        self.screen = pyte.Screen(*size)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.resize(*size)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            [command, *arguments],
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env={**inherited, "TERM": "xterm-256color", "LC_ALL": "C.UTF-8", **environment},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self):
        for end in (self.master, self.slave):
            with suppress(OSError):
                os.close(end)
        self.master = self.slave = -1

    def resize(self, width, height):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))
        self.screen.resize(height, width)

    def send(self, text):
        os.write(self.master, text.encode())

    def receive(self, seconds):
        """The next bytes, if any come in time."""
        return os.read(self.master, 1 << 16) if select.select([self.master], [], [], seconds)[0] else b""

    def read(self, seconds=0.05):
        data = self.receive(seconds)
        self.raw += data
        self.stream.feed(data)
        return data

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, f"never happened:\n{self.text}"
            ended = self.process.poll() is not None
            assert self.read() or not ended or condition(), f"the program ended:\n{self.text}"

    def expect(self, text):
        self.until(lambda: text in self.text)

    def status(self):
        self.until(lambda: self.process.poll() is not None)
        while self.read():
            pass
        return self.process.returncode
