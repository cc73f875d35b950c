"""The user's folders, and every solver under folders with awkward names."""

import shlex
import shutil
import sys
from pathlib import Path

import pytest

from ctsp2tsp_adapters import data_folder as folders
from ctsp2tsp_adapters.concorde.locate import install_folder

TOWN = Path(__file__).parents[3] / "instances/town.csv"


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("CTSP2TSP_DATA_DIR", "CTSP2TSP_CACHE_DIR", "XDG_DATA_HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.skipif(sys.platform != "linux", reason="the folders of Linux")
def test_the_folders_are_those_of_earlier_releases(home, monkeypatch):
    assert folders.data_folder() == home / ".local/share/ctsp2tsp"
    assert folders.cache_folder() == home / ".cache/ctsp2tsp"
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    assert folders.data_folder() == home / "data/ctsp2tsp"
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    (home / "relative/ctsp2tsp").mkdir(parents=True)
    assert folders.cache_folder() == home / "relative/ctsp2tsp"
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", "~/mine")
    assert folders.cache_folder() == home / "mine"


def test_a_folder_that_a_release_filled_on_macos_is_found(home, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    (home / "Library/Application Support/ctsp2tsp").mkdir(parents=True)
    monkeypatch.setattr(sys, "platform", "darwin")
    assert folders.data_folder() == home / "Library/Application Support/ctsp2tsp"


def test_every_solver_works_under_awkward_folders(cli, tmp_path, monkeypatch):
    folder = tmp_path / "Données de l'été #1.osm.pbf" / ("a=b, c; " + "long " * 30).strip()
    shutil.copytree(install_folder(), folder / install_folder().name)
    concorde = shlex.quote(str(folder / install_folder().name / "concorde"))
    for setting in ("CTSP2TSP_DATA_DIR", "TMPDIR"):
        monkeypatch.setenv(setting, str(folder))
    (folder / "my stöps.csv").write_text("".join(TOWN.read_text().splitlines(keepends=True)[:16]))
    common = [
        folder / "my stöps.csv",
        "--start",
        "DEPOT",
        "--threads",
        1,
        "--keep-files",
        folder / "kept",
        "--json",
    ]
    costs = [
        cli("solve", *common, "--solver", *solver).json["cost"]
        for solver in (
            ["highs"],
            ["eax"],
            ["lkh"],
            ["concorde"],
            ["command", "--param", f"command={concorde} -o {{tour}} {{problem}}"],
        )
    ]
    assert costs == pytest.approx([costs[0]] * 5)
