import os
from pathlib import Path

import pytest

from lastbit import InputError
from lastbit.formats.atomic_file import replacing

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")


def test_replacing_follows_a_link_and_keeps_permissions():
    Path("real").write_text("old")
    Path("real").chmod(0o640)
    Path("link.txt").symlink_to("real")
    with replacing("link.txt") as temporary:
        assert temporary.suffix == ".txt"
        temporary.write_text("new")
    assert Path("link.txt").is_symlink()
    assert (Path("real").read_text(), Path("real").stat().st_mode & 0o777) == ("new", 0o640)


@pytest.mark.parametrize(
    ("failure", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)]
)
def test_replacing_leaves_nothing_behind(failure, seen):
    def fail():
        with replacing("old.txt") as temporary:
            temporary.write_text("half")
            raise failure

    Path("old.txt").write_text("old")
    with pytest.raises(seen):
        fail()
    assert (os.listdir(), Path("old.txt").read_text()) == (["old.txt"], "old")
