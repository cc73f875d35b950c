import shutil
from pathlib import Path

import pytest

from outputs.conftest import browser as browser


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """An empty working folder with the samples in it, as a reader of the docs has."""
    shutil.copytree(Path(__file__).parents[2] / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    return tmp_path
