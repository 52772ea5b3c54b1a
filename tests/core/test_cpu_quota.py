"""The files are laid out as Docker, Kubernetes and systemd leave them."""

import pytest

import lastbit
from lastbit.core import runtime
from lastbit.core.cpu_quota import cpu_quota

V2 = "30 25 0:26 / {}/fs rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = "33 32 0:30 /docker/ab {}/fs ro master:11 - cgroup cgroup rw,cpu,cpuacct"
CPUSET = "34 32 0:31 /docker/ab {}/set ro - cgroup cgroup rw,cpuset"
IN_V1 = "5:cpuset:/docker/ab\n4:cpu,cpuacct:/docker/ab\n0::/"
PERIOD = {"cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "mounts", "files", "expected"),
    [
        ("0::/", [V2], {"cpu.max": "150000 100000"}, 1.5),
        ("0::/", [V2], {"cpu.max": "max 100000"}, None),
        ("0::/pod/box", [V2], {"pod/cpu.max": "200000 100000", "pod/box/cpu.max": "max 100000"}, 2),
        ("0::/pod/a:b", [V2], {"pod/cpu.max": "200000 100000", "pod/a:b/cpu.max": "25000 50000"}, 0.5),
        ("0::/mine", [V2], {"other/cpu.max": "100000 100000"}, None),
        (IN_V1, [CPUSET, V1], {"cpu.cfs_quota_us": "300000"} | PERIOD, 3),
        (IN_V1, [CPUSET, V1], {"cpu.cfs_quota_us": "-1"} | PERIOD, None),
        (IN_V1, [V2.replace("/fs", "/unified"), V1], {"cpu.cfs_quota_us": "50000"} | PERIOD, 0.5),
        ("0::/", [V2], {"cpu.max": ""}, None),
        ("nonsense", [V2], {}, None),
    ],
)
def test_the_quota_is_read(tmp_path, groups, mounts, files, expected):
    (tmp_path / "cgroup").write_text(groups + "\n")
    (tmp_path / "mountinfo").write_text("\n".join(mount.format(tmp_path) for mount in mounts))
    for name, text in files.items():
        (file := tmp_path / "fs" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text + "\n")
    assert cpu_quota(tmp_path) == expected


def test_a_system_without_groups_has_no_quota(tmp_path):
    assert cpu_quota(tmp_path) is None


@pytest.mark.parametrize(("quota", "cores"), [(None, 64), (0.1, 1), (1.5, 2), (4, 4), (100, 64)])
def test_the_default_follows_the_quota_and_a_setting_overrules_it(monkeypatch, quota, cores):
    monkeypatch.setattr(runtime, "_processors", lambda: 64)
    monkeypatch.setattr(runtime, "cpu_quota", lambda: quota)
    monkeypatch.setattr(runtime, "cores", runtime.cores.__wrapped__)
    with lastbit.settings.override(threads=None):
        assert runtime.threads() == runtime.cores() == cores
    with lastbit.settings.override(threads=8):
        assert runtime.threads() == 8
