"""Fetching a wheel from environments that have no pip, with a local folder as the user's index."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from hashlib import sha256
from pathlib import Path

import numpy as np
import pytest

import ctsp2tsp_adapters

FETCH = """
import sys
from pathlib import Path
from ctsp2tsp_adapters.wheels import Wheel, unpack
unpack(Wheel("sample", "1.0", sys.argv[2], "3.12", sys.argv[1]), "sample/bin/", Path("got"))
"""
UV = shutil.which("uv", path=os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]))


@pytest.fixture
def platform():
    return "manylinux2014_x86_64"


@pytest.fixture
def digest(tmp_path, platform):
    path = tmp_path / f"index/sample-1.0-cp312-abi3-{platform}.whl"
    path.parent.mkdir()
    with zipfile.ZipFile(path, "w") as archive:
        program = zipfile.ZipInfo("sample/bin/tool")
        program.external_attr = 0o100755 << 16
        archive.writestr(program, "#!/bin/sh\necho works\n")
        archive.writestr("sample/other", "")
        about = {
            "METADATA": "Metadata-Version: 2.1\nName: sample\nVersion: 1.0\nRequires-Dist: absent\n",
            "WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: cp312-abi3-{platform}\n",
            "RECORD": "sample/bin/tool,,\nsample/other,,\n",
        }
        for name, text in about.items():
            archive.writestr(f"sample-1.0.dist-info/{name}", text)
    return sha256(path.read_bytes()).hexdigest()


@pytest.fixture(params=["venv", "uv"])
def fetch(request, tmp_path, tmp_path_factory, platform):
    """Only the tool that made the environment is told of the index."""
    (tmp_path / "my témp #1").mkdir()
    settings = {"HOME": str(tmp_path), "PATH": os.defpath, "TMPDIR": str(tmp_path / "my témp #1")}
    settings |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1"}
    if request.param == "uv":
        subprocess.run([UV, "venv", "-q", "--python", sys.executable, tmp_path / "env"], check=True)
        settings["PATH"] += os.pathsep + os.path.dirname(UV)
        (tmp_path / "uv.toml").write_text('no-index = true\nfind-links = ["index"]\n')
    else:
        venv.create(tmp_path / "env", symlinks=True)
        settings["PIP_FIND_LINKS"] = "index"
    packages = tmp_path_factory.mktemp("packages")
    for folder in (Path(np.__path__[0]), Path(ctsp2tsp_adapters.__file__).parent):
        (packages / folder.name).symlink_to(folder)
    settings["PYTHONPATH"] = str(packages)

    def run(digest):
        command = [tmp_path / "env/bin/python", "-c", FETCH, digest, platform]
        return subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("platform", ["manylinux2014_x86_64", "manylinux_2_28_aarch64", "macosx_15_0_arm64"])
def test_takes_one_folder_with_its_programs_runnable(fetch, digest, tmp_path):
    done = fetch(digest)
    assert done.returncode == 0, done.stderr
    assert os.listdir(tmp_path / "got") == ["tool"]
    assert subprocess.check_output([tmp_path / "got/tool"]) == b"works\n"


def test_a_wheel_with_another_hash_is_refused(fetch, digest, tmp_path):
    complaint = fetch("0" * 64).stderr
    assert "could not download sample==1.0" in complaint
    assert digest in complaint
    assert not (tmp_path / "got").exists()
