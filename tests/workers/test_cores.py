"""CPU quotas, in copies of the files that Linux shows in containers."""

import pytest

from ctsp2tsp import cores

V2 = "30 23 0:26 {root} {mount} rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = "35 25 0:30 {root} {mount} ro,nosuid master:11 - cgroup cgroup rw,cpu,cpuacct"
CPUSET = "36 25 0:31 / /nowhere ro - cgroup cgroup rw,cpuset"


def v1(quota, folder="."):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "mount", "root", "files", "expected"),
    [
        ("0::/", V2, "/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", V2, "/", {"cpu.max": "max 100000"}, 64),
        ("0::/", V2, "/", {"cpu.max": "25000 100000"}, 1),
        ("0::/", V2, "/", {"cpu.max": "125000 50000"}, 3),
        ("0::/", V2, "/", {"cpu.max": "9900000 100000"}, 64),
        ("0::/", V2, "/", {"cpu.max": "what 0"}, 64),
        ("0::/pod/job", V2, "/", {"pod/cpu.max": "400000 100000", "pod/job/cpu.max": "max 100000"}, 4),
        ("0::/pod/job", V2, "/", {"pod/cpu.max": "400000 100000", "pod/job/cpu.max": "300000 100000"}, 3),
        ("0::/mine", V2, "/", {"other/cpu.max": "100000 100000"}, 64),
        ("5:cpuset:/x\n4:cpu,cpuacct:/docker/ab\n0::/", V1, "/docker/ab", v1("200000"), 2),
        ("4:cpu,cpuacct:/docker/ab", V1, "/", v1("-1") | v1("600000", "docker/ab"), 6),
        ("4:cpu,cpuacct:/", V1, "/docker/ab", v1("200000"), 2),
        ("4:cpu,cpuacct:/", V1, "/", v1("-1"), 64),
    ],
)
def test_a_quota_limits_the_cores(tmp_path, monkeypatch, groups, mount, root, files, expected):
    monkeypatch.setattr(cores, "usable_cores", lambda: set(range(64)))
    folder = tmp_path / "control groups"
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text + "\n")
    (tmp_path / "cgroup").write_text(groups + "\n")
    line = mount.format(root=root, mount=str(folder).replace(" ", r"\040"))
    (tmp_path / "mountinfo").write_text(f"{CPUSET}\n{line}\n")
    assert cores.available_cores(tmp_path) == expected


def test_a_system_without_control_groups(tmp_path):
    assert cores.available_cores(tmp_path) == len(cores.usable_cores()) >= 1
