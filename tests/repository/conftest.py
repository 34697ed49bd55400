import pytest

from wavecert.oracle.base import workers


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "repository").mkdir()
    monkeypatch.chdir(tmp_path / "repository")


@pytest.fixture
def eager_processes(monkeypatch):
    """Even a small run uses all its jobs."""
    monkeypatch.setattr(workers, "HEAD_START", 0)
