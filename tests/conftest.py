import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from processes import descendants, until


class Corpus:
    """The folder of public benchmark files. A test skips when it asks for a set that is not there."""

    def __init__(self, folder):
        self.folder = folder

    def __truediv__(self, name):
        wanted = Path(name).parts[0]
        if not (self.folder / wanted).exists():
            pytest.skip(f"the corpus has no {wanted}")
        return self.folder / name


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("CTSP2TSP_CORPUS")
    if not folder:
        pytest.skip("set CTSP2TSP_CORPUS to the folder that `ctsp2tsp instances fetch --set all` fills")
    return Corpus(Path(folder).resolve())


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in `tmp_path`, checks its exit status, and parses `--json` into `.json`."""

    def run(*arguments, status=0, **options):
        command = [sys.executable, "-m", "ctsp2tsp", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300, **options)
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        done.json = json.loads(done.stdout) if "--json" in command else None
        return done

    return run


@pytest.fixture
def start(tmp_path):
    """Starts `python -m ...`, and ends it and its descendants after the test."""
    started = []

    def run(*arguments, cwd=tmp_path):
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(subprocess.Popen(command, cwd=cwd, stdout=subprocess.PIPE, text=True))
        return started[-1]

    yield run
    for process in started:
        if process.poll() is None:
            for each in [*descendants(process), process]:
                with suppress(psutil.NoSuchProcess):
                    each.kill()
        process.communicate()


@pytest.fixture
def dask_cluster(tmp_path, start):
    """Starts a real scheduler and workers on the loopback address."""

    def run(workers):
        elsewhere = tmp_path / "elsewhere"  # neither the instance nor the results are in reach from here
        elsewhere.mkdir()
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        start(
            "distributed.cli.dask_scheduler",
            *local,
            "--port",
            0,
            "--scheduler-file",
            "found.json",
            cwd=elsewhere,
        )
        found = elsewhere / "found.json"
        until(lambda: found.exists() and found.read_text().rstrip().endswith("}"))
        address = json.loads(found.read_text())["address"]
        options = [*local, "--nthreads", 1, "--no-nanny", "--local-directory", elsewhere]
        return address, [
            start("distributed.cli.dask_worker", address, *options, cwd=elsewhere) for _ in range(workers)
        ]

    return run
