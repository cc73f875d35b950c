"""Take files from a wheel on the user's package index, without installing it.

pip or uv does the download, so the user's own index, proxy and certificate settings apply.
"""

import re
import shutil
import sys
import sysconfig
import zipfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from ctsp2tsp_adapters.contract import AdapterError, Job
from ctsp2tsp_adapters.runner import Program, python_worker, run_program, scratch_folder

_PINNED, _CONTENTS = "pinned.txt", "contents"
_ONE_CHECKED_WHEEL = ("--no-deps", "--only-binary=:all:", "--require-hashes", "-r")


@dataclass(frozen=True)
class Wheel:
    project: str
    version: str
    platform: str  # a tag such as manylinux_2_28_x86_64
    python: str  # the version that it was built for, which need not be ours
    sha256: str

    def __str__(self) -> str:
        return f"{self.project}=={self.version}"


def unpack(wheel: Wheel, prefix: str, folder: Path) -> None:
    """Copy the wheel's folder `prefix` to `folder`. The empty prefix is the whole wheel."""
    with scratch_folder("download") as scratch:
        (scratch.folder / _PINNED).write_text(f"{wheel} --hash=sha256:{wheel.sha256}\n")
        # The client's own settings may name folders relative to where the user is.
        ended = run_program(_client(wheel, scratch.folder)._replace(folder=Path.cwd()), Job(), scratch)
        if ended.status:
            raise ended.error(f"could not download {wheel}")
        for archive in scratch.folder.glob("*.whl"):  # uv has unpacked it already
            _extract(archive, prefix, scratch.folder / _CONTENTS)
        shutil.copytree(scratch.folder / _CONTENTS / prefix, folder, dirs_exist_ok=True)


def _client(wheel: Wheel, folder: Path) -> Program:
    """The tool that looks after this environment, or else any that can be found."""
    uv, pip = shutil.which("uv"), _pip()
    if uv and (pip is None or (_made_by_uv() and not find_spec("pip"))):
        target, settings = _target_for_uv(wheel.platform)
        return Program(
            "uv",
            [
                *(uv, "pip", "install", "--link-mode=copy", f"--python={sys.executable}"),
                *(f"--python-platform={target}", f"--python-version={wheel.python}"),
                *(f"--target={folder / _CONTENTS}", *_ONE_CHECKED_WHEEL, str(folder / _PINNED)),
            ],
            environment=settings,
        )
    if pip is None:
        raise AdapterError(f"pip or uv is needed to download {wheel}; put either on PATH")
    arguments = (
        *("download", "--no-input", "--progress-bar=off", "--disable-pip-version-check"),
        *(f"--platform={wheel.platform}", f"--python-version={wheel.python}"),
        *(f"--dest={folder}", *_ONE_CHECKED_WHEEL, str(folder / _PINNED)),
    )
    return pip._replace(command=[*pip.command, *arguments])


def _target_for_uv(tag: str) -> tuple[str, dict[str, str]]:
    """uv's name for a wheel's platform. It takes the version of macOS from its environment."""
    if found := re.fullmatch(r"macosx_(\d+)_(\d+)_(arm64|x86_64)", tag):
        machine = found[3].replace("arm64", "aarch64")
        return f"{machine}-apple-darwin", {"MACOSX_DEPLOYMENT_TARGET": f"{found[1]}.{found[2]}"}
    return re.sub(r"(.+)_(x86_64|aarch64)", r"\2-\1", tag), {}


def _pip() -> Program | None:
    """Ours, or the one that Python keeps for new environments, or one on PATH."""
    if find_spec("pip"):
        return python_worker("pip", "pip")
    spares = sysconfig.get_config_var("WHEEL_PKG_DIR") or Path(
        sysconfig.get_path("stdlib"), "ensurepip/_bundled"
    )
    if spare := next(Path(spares).glob("pip-*.whl"), None):
        return python_worker("pip", spare / "pip")
    found = shutil.which("pip3") or shutil.which("pip")
    return Program("pip", [found]) if found else None


def _made_by_uv() -> bool:
    settings = Path(sys.prefix, "pyvenv.cfg")
    return settings.is_file() and b"\nuv = " in settings.read_bytes()


def _extract(wheel: Path, prefix: str, folder: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        for member in archive.infolist():
            if member.filename.startswith(prefix):
                path = Path(archive.extract(member, folder))
                if member.external_attr >> 16 & 0o100:  # zipfile drops the permissions
                    path.chmod(0o755)
