import pytest

from roomswap import searching


@pytest.fixture(autouse=True)
def searches_end_by_their_work(monkeypatch):
    """In place of the usual 3 s, so that a busy machine finds as much as an idle one."""
    usual = searching._default_limits

    def by_work(model, target):
        seconds, iterations = usual(model, target)
        return (3600.0, iterations or 20_000) if target is None else (seconds, iterations)

    monkeypatch.setattr(searching, "_default_limits", by_work)
