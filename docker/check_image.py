"""Use the image offline, with a folder mounted on /data: `check_image.py BUILDAH [OPTION]...`."""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

IMAGE = "localhost/ctsp2tsp"
CALLER, OTHER_USER = 4321, 5432  # neither is known to the image
TSP_SOLVERS = ("concorde", "exact", "eax", "lkh")
SAMPLES = Path(__file__).parents[1] / "instances"
# As under `docker run --network none`. OSRM is spoken to through the loopback address.
LOOPBACK_ONLY = ("unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh")
NO_CAPABILITIES = "0" * 16
COMPILED_SOLVERS = """
from ctsp2tsp.solving.compiled import Compiled
from ctsp2tsp.solving.registry import SOLVERS
print(*(name for name, solver in SOLVERS.items() if isinstance(solver, Compiled)))
"""


class Container:
    def __init__(self, buildah: Sequence[str], folder: Path) -> None:
        self.buildah = buildah
        self.folder = folder
        self.name = output_of([*buildah, "from", "--pull-never", IMAGE]).strip()
        self.settings = json.loads(output_of([*buildah, "inspect", "--type=image", IMAGE]))["OCIv1"]["config"]

    def run(self, *command: str, options: Sequence[str] = ()) -> str:
        offline = [*LOOPBACK_ONLY, *self.buildah, "run", "--volume", f"{self.folder}:/data"]
        return output_of([*offline, *options, self.name, "--", *command])

    def ctsp2tsp(self, *arguments: str, options: Sequence[str] = ()) -> str:
        return self.run(*self.settings["Entrypoint"], *arguments, options=options)

    def solve(self, *arguments: str, options: Sequence[str] = ()) -> dict[str, Any]:
        return dict(json.loads(self.ctsp2tsp("solve", "stops.txt", "--json", *arguments, options=options)))

    def owner(self, name: str) -> tuple[int, int]:
        status = (self.folder / name).stat()
        return status.st_uid, status.st_gid


def output_of(command: Sequence[str]) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def check(claim: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def check_contents(container: Container) -> None:
    check(
        "no program of ours is set-user-ID",
        not container.run("find", "/opt", "/usr/local", "-perm", "/6000", "-type", "f"),
    )
    found = container.run("find", "/etc", "/usr/bin", "-xdev", "-name", "pip.conf", "-o", "-name", "99site")
    check("no package settings are left in the image", not found.strip())
    container.run("python", "-c", "import distributed, elkai, matplotlib, openpyxl, osmium, pyproj, tsplib95")


def check_solvers(container: Container) -> None:
    results = {name: container.solve("--solver", name, "-o", f"{name}.tour") for name in TSP_SOLVERS}
    for name in ("concorde", "exact"):
        check(f"{name} proves its tour", results[name]["status"] == "optimal")
    for name, result in results.items():
        check(f"{name} finds the optimum", abs(result["cost"] / results["concorde"]["cost"] - 1) < 1e-6)
        check(f"{name}.tour belongs to the caller", container.owner(f"{name}.tour") == (CALLER, CALLER))


def check_outputs(container: Container) -> None:
    container.solve("-o", "tour.png", "-o", "tour.xlsx")
    check("plots and workbooks are written", container.owner("tour.png") == container.owner("tour.xlsx"))
    container.folder.chmod(0o777)
    container.solve("-o", "other.tour", options=["--user", f"{OTHER_USER}:{OTHER_USER}"])
    check("--user is kept", container.owner("other.tour") == (OTHER_USER, OTHER_USER))


def check_roads(container: Container) -> None:
    for name in ("town.csv", "town.osm"):
        shutil.copy(SAMPLES / name, container.folder)
    container.ctsp2tsp("solve", "town.csv", "--roads", "town.osm", "--start", "DEPOT", "-o", "route.gpx")
    check("OSRM finds the streets offline", "<trkpt" in (container.folder / "route.gpx").read_text())


def solver_status(container: Container, *before: str, options: Sequence[str] = ()) -> dict[str, list[str]]:
    """The kernel's account of a program that ctsp2tsp starts. `before` wraps the entry point."""
    script = "cat /proc/self/status > /data/status; echo Folder: $PWD >> /data/status; cp $0 $1"
    solver = ("--solver", "command", "--param", f"command=sh -c '{script}' {{initial}} {{tour}} {{problem}}")
    container.run(*before, *container.settings["Entrypoint"], "solve", "stops.txt", *solver, options=options)
    report = container.folder / "status"
    rows = [line.split() for line in report.read_text().splitlines()]
    report.unlink()
    return {name.rstrip(":"): values for name, *values in rows}


def runs_as(status: dict[str, list[str]], user: int) -> bool:
    capabilities = {status[f"Cap{kind}"][0] for kind in ("Inh", "Prm", "Eff", "Amb")}
    unprivileged = capabilities == {NO_CAPABILITIES} and status["NoNewPrivs"] == ["1"]
    return unprivileged and {*status["Uid"], *status["Gid"]} == {str(user)}


def check_privileges(container: Container) -> None:
    status = solver_status(container, "setpriv", "--groups=0,777", options=["--env", "TMPDIR=/var/tmp"])
    check("it runs as the caller, without privileges", runs_as(status, CALLER))
    check("added groups are kept, and root's is not", set(status["Groups"]) == {"777", str(CALLER)})
    check("TMPDIR is kept", status["Folder"][0].startswith("/var/tmp/"))
    status = solver_status(container, "setpriv", "--no-new-privs")
    check("no-new-privileges changes nothing", runs_as(status, CALLER))
    status = solver_status(container, options=["--cap-drop", "ALL", "--user", f"{CALLER}:{CALLER}"])
    check("--cap-drop ALL works with --user", runs_as(status, CALLER))
    os.chown(container.folder, 0, 0)
    check("in root's folder it has no privileges", runs_as(solver_status(container), 0))
    status = solver_status(container, "setpriv", "--bounding-set=-all", "--inh-caps=-all")
    check("root without capabilities can start it", runs_as(status, 0))
    os.chown(container.folder, CALLER, CALLER)


def check_numba_cache(container: Container) -> None:
    listed = json.loads(container.ctsp2tsp("solvers", "--json"))["solvers"]
    check("every solver is available", all(solver["available"] for solver in listed))
    for name in container.run("python", "-c", COMPILED_SOLVERS).split():
        priorities = ["--order", "1,2,3,4", "--open", "--relax", "1"] * (name in ("priority", "gils-rvnd"))
        arguments = ["solve", "stops.txt", "--solver", name, "--time-limit", "2", *priorities]
        log = container.ctsp2tsp(*arguments, options=["--env", "NUMBA_DEBUG_CACHE=1"])
        check(f"{name} compiles nothing", "data loaded" in log and "data saved" not in log)
    log = container.ctsp2tsp("solve", "stops.txt", "--bound", options=["--env", "NUMBA_DEBUG_CACHE=1"])
    check("--bound compiles nothing", "data saved" not in log)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, draw = Path(name), random.Random(1).randrange
        rows = [f"{stop} {draw(1000)} {draw(1000)} {stop % 4 + 1}\n" for stop in range(1, 61)]
        (folder / "stops.txt").write_text("".join(rows))
        os.chown(folder, CALLER, CALLER)
        folder.chmod(0o700)
        container = Container(sys.argv[1:], folder)
        try:
            for step in (
                check_contents,
                check_privileges,
                check_solvers,
                check_roads,
                check_numba_cache,
                check_outputs,
            ):
                step(container)
        finally:
            output_of([*container.buildah, "rm", container.name])


if __name__ == "__main__":
    main()
