import gc
import math
import os
import tempfile
import zlib
from collections import defaultdict
from pathlib import Path

import pytest

from roomswap import search
from roomswap_tui import cli, commands  # noqa: F401  Importing the commands gives them their keys.


def pytest_collection_modifyitems(config, items):
    """A quick run takes a fixed quarter of the cases of each sweep. CI takes them all."""
    if os.environ.get("ROOMSWAP_ALL_CASES") or os.environ.get("ROOMSWAP_FUZZ"):
        return
    sweeps = defaultdict(list)
    for item in items:
        if item.get_closest_marker("sweep") or "seed" in item.fixturenames:
            sweeps[item.nodeid.partition("[")[0]].append(item)
    left_out = set()
    for cases in sweeps.values():
        cases.sort(key=lambda case: zlib.crc32(case.name.encode()))
        left_out.update(cases[math.ceil(len(cases) / 4) :])
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


def pytest_collection_finish():
    """Looking through thousands of collected tests for garbage would take a good part of the run."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def tmp_path(tmp_path_factory):
    """pytest's own lists all earlier folders to number each new one."""
    return Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    # platformdirs heeds that only on some systems.
    monkeypatch.setattr(
        "roomswap_tui.state.recovery.user_state_path", lambda name: tmp_path / ".state" / name
    )


@pytest.fixture(autouse=True)
def proofs_have_time(monkeypatch):
    """However busy the machine is, a proof that should end does."""
    monkeypatch.setattr("roomswap.proving._DEFAULT_SECONDS", 3600.0)
    monkeypatch.setattr("roomswap.proving._QUICK_SECONDS", 3600.0)


@pytest.fixture(autouse=True)
def savings_end_by_their_work(monkeypatch):
    """In place of the usual 4 s, so that a busy machine finds as much for each cap as an idle one."""

    def by_work(problem, iterations, **options):
        return search(problem, iterations=iterations or 2_000, **options)

    monkeypatch.setattr("roomswap.budgets._DEFAULT_SECONDS", 3600.0)
    monkeypatch.setattr("roomswap.budgets.search", by_work)


@pytest.fixture
def kernels_only(monkeypatch):
    """Small problems go to the kernels too, so that brute force can check those."""
    monkeypatch.setattr("roomswap.engine.enumeration.MOST_ROOMS", 0)


@pytest.fixture(params=["every layout", "kernels"])
def either_way(request):
    if request.param == "kernels":
        request.getfixturevalue("kernels_only")


@pytest.fixture
def solve(capsys):
    """Runs `roomswap solve`, and gives its status, output and errors."""

    def run(*arguments):
        try:
            status = cli.main(["solve", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
