"""A file is replaced whole or not at all."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from roomswap import InputError
from roomswap.basics import disk


def test_a_failed_save_keeps_the_old_file(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    disk.write(Path("p.toml"), b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="not saved: No space left"):
        disk.write(Path("p.toml"), b"new")
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("p.toml", b"old")]


def test_saving_keeps_permissions_and_links():
    real, link = Path("real.toml"), Path("link.toml")
    real.touch(0o640)
    link.symlink_to(real)
    disk.write(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o640)
    real.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        disk.write(link, b"newer")


def test_saving_keeps_a_second_name_of_the_file(monkeypatch):
    Path("a.csv").write_bytes(b"old and long")
    os.link("a.csv", "b.csv")
    disk.write(Path("a.csv"), b"new")
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"a.csv": b"new", "b.csv": b"new"}
    failures = iter([None, OSError(28, "No space left on device"), None])

    def sync_or_fail(_):
        if failure := next(failures):
            raise failure

    monkeypatch.setattr(os, "fsync", sync_or_fail)
    with pytest.raises(InputError, match="No space left"):
        disk.write(Path("a.csv"), b"newer")
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"a.csv": b"new", "b.csv": b"new"}


KILLED = """
import os, signal
from pathlib import Path
from roomswap.basics import disk
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
disk.write(Path("p.csv"), b"new")
"""


def test_a_killed_save_leaves_the_old_file_and_the_next_clears_up_after_it():
    Path("p.csv").write_bytes(b"old")
    assert subprocess.run([sys.executable, "-c", KILLED]).returncode == -signal.SIGKILL
    assert Path("p.csv").read_bytes() == b"old"
    under_way = Path(".roomswap-0123456789ab.tmp")
    Path(".roomswap-000000000000.tmp").touch()
    with under_way.open("wb") as file:
        assert disk.take_lock(file)
        disk.write(Path("other.csv"), b"")
    assert sorted(os.listdir()) == [under_way.name, "other.csv", "p.csv"]


def test_another_save_in_the_folder_does_not_sweep_away_one_that_is_under_way(monkeypatch):
    rename = Path.replace

    def after_a_sweep(temporary, target):
        disk.sweep(target.parent)
        return rename(temporary, target)

    monkeypatch.setattr(Path, "replace", after_a_sweep)
    disk.write(Path("p.csv"), b"new")
    assert Path("p.csv").read_bytes() == b"new"
