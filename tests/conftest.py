import pytest

from roomswap_tui import cli


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))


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
