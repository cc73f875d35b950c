"""The user's folders: one for the programs that ctsp2tsp installs, and one for what it can make again."""

import os
import sys
from pathlib import Path

import platformdirs

_APPLICATION = "ctsp2tsp"


def data_folder() -> Path:
    usual = platformdirs.user_data_path(_APPLICATION)
    return _chosen("CTSP2TSP_DATA_DIR", usual, "XDG_DATA_HOME", "~/Library/Application Support")


def cache_folder() -> Path:
    usual = platformdirs.user_cache_path(_APPLICATION)
    return _chosen("CTSP2TSP_CACHE_DIR", usual, "XDG_CACHE_HOME", "~/Library/Caches")


def _chosen(setting: str, usual: Path, xdg_setting: str, on_macos: str) -> Path:
    """The folder that `setting` names, else the one that an earlier release filled, else the usual one.

    Up to 0.2.0, the XDG settings were ignored on macOS, and could be relative elsewhere. platformdirs does
    the opposite on both counts.
    """
    if named := os.environ.get(setting):
        return _absolute(named)
    parent = on_macos if sys.platform == "darwin" else os.environ.get(xdg_setting)
    if parent and (earlier := _absolute(parent) / _APPLICATION).is_dir():
        return earlier
    return _absolute(usual)


def _absolute(path: str | Path) -> Path:
    return Path(os.path.expanduser(path)).absolute()
