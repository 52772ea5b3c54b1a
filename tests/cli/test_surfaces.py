"""Surfaces from tables and from .bpt files."""

from pathlib import Path

import numpy as np
import pytest

import lastbit

NET = np.arange(18).reshape(2, 3, 3) ** 2 / 4 - 5
SQUARE = NET[:, 1:]


def lines(rows, between=" "):
    return "".join(between.join(f"{number:g}" for number in row) + "\n" for row in rows)


def value(net):
    return lastbit.Surface(net).evaluate([[0.25, 0.5]]).values.tolist()


PATCHES = f"2\n1 2\n{lines(NET.reshape(-1, 3))}1 1\n{lines(SQUARE.reshape(-1, 3))}"
INDEXED = "i,j,x,y,z\n" + lines([[i + 1, j + 1, *NET[i, j]] for j in range(3) for i in range(2)], ",")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("x,y,z\n" + lines(NET.reshape(-1, 3), ","), "--net 2 3"),
        (lines(NET.reshape(2, -1)), "--net 2 3"),
        (INDEXED, "--shape surface"),
        (str(NET.tolist()), ""),
        (PATCHES, "--patch 0"),
        (PATCHES.replace("\n", "\r\n\r\n").encode("utf-16"), "--patch 0"),
        ("# a lid\n" + PATCHES.replace(".", ",").replace(" ", "\t"), "--patch 0"),
        (PATCHES.replace(" ", ", "), "--patch 0"),
    ],
)
def test_every_form_gives_the_same_surface(command, text, flags):
    assert command(f"evaluate s {flags} --at 0.25,0.5 --format json", {"s": text}).json()["values"] == value(NET)


def test_a_square_net_is_taken_with_a_note(command):
    run = command("evaluate s --shape surface --at 0.25,0.5 --format json", {"s": lines(SQUARE.reshape(-1, 3))})
    assert run.json()["values"] == value(SQUARE)
    assert "2 by 2" in run.err


def test_every_patch_is_evaluated(command):
    run = command("evaluate s.bpt --at 0.25,0.5 --format json --plot s.png", {"s.bpt": PATCHES})
    assert [patch["values"] for patch in run.json()["patches"]] == [value(NET), value(SQUARE)]
    assert not run.err
    assert Path("s.png").read_bytes().startswith(b"\x89PNG")
    assert [row["patch"] for row in command("evaluate s.bpt --range 0 1 2 --format csv").rows()] == list("00001111")


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("3" + PATCHES[1:], "", "announces 3"),
        (PATCHES[: PATCHES.rindex("\n", 0, -1)], "", "ends after 3"),
        (PATCHES.replace("1 2\n", "1 1\n"), "", "line 7"),
        (PATCHES.replace("1 2\n", "999999999 999999999\n"), "", "line 9"),
        (PATCHES + "1 1\n0 0 nan\n", "", "line 15"),
        (PATCHES, "--patch 2", "0 to 1"),
        (PATCHES, "--shape curve", "patches"),
        (lines(NET.reshape(-1, 3)), "--shape surface", "--net"),
        (lines(NET.reshape(-1, 3)), "--net 2 2", "no net"),
        (INDEXED.replace("\n2,3,", "\n2,2,"), "--shape surface", "once"),
        (INDEXED.replace(",-4\n", ",4-\n"), "--shape surface", "'4-'"),
        (INDEXED.replace("z", "w"), "--shape surface", "weights"),
        (INDEXED, "--net 3 2", "2 by 3"),
    ],
)
def test_refusals(command, text, flags, cause):
    assert cause in command(f"evaluate s {flags} --at 0,0", {"s": text}).refusal()
