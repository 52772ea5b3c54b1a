from xml.etree import ElementTree

import pytest

from lastbit import Path

RING = "M0 0H4V4H0Z M1 1H3V3H1Z"


def svg(content):
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{content}</svg>'


def area(run):
    return Path.from_svg(ElementTree.fromstring(run.out)[0].get("d")).area()


@pytest.mark.parametrize(
    ("content", "flags", "wanted"),
    [
        ('<rect width="2" height="2"/><rect x="1" width="2" height="1"/>', "", 5),
        ('<rect width="2" height="2"/><path d="M0 0H2V1" transform="translate(0 1)"/>', "--operation difference", 3),
        (f'<g fill-rule="evenodd"><path d="{RING}"/></g><path d="{RING}" transform="translate(5)"/>', "", 28),
        (f'<style>path.a{{fill-rule:evenodd}}</style><path class="b a" fill-rule="nonzero" d="{RING}"/>', "", 12),
        (f'<path d="{RING}"/>', "--fill-rule evenodd", 12),
        ('<rect width="1" height="1"/><rect width="3" height="3" style="fill:none"/>', "", 1),
        ('<rect width="3" height="3" fill="none"/>', "--unfilled", 9),
    ],
)
def test_the_shapes_of_one_file(command, content, flags, wanted):
    assert area(command(f"combine a.svg {flags}", {"a.svg": svg(content)})) == wanted


def test_each_of_several_files_is_one_operand(command):
    files = {
        "a.svg": svg('<circle r="5" fill="red"/><circle cx="20" r="1"/>'),
        "b.svg": svg('<rect width="9" height="9"/>'),
    }
    root = ElementTree.fromstring(command("combine a.svg b.svg --operation intersection", files).out)
    assert (root.get("viewBox"), root[0].get("fill")) == ("0 0 9 9", "red")
    assert "A5 5 0 0 1 0 5" in root[0].get("d")


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("1 2 3", "", "not an SVG"),
        (svg('<line x2="1"/>'), "", "--unfilled"),
        (svg('<path id="p" d="M0 0L1"/>'), "", "position 6"),
        (svg('<circle r="1"/>'), "--operation merge", "--operation"),
        (svg('<circle r="1"/>'), "--tolerance -1", "--tolerance"),
        (svg('<circle r="1"/>'), "-o a.svg", "also an input"),
    ],
)
def test_refusals(command, text, flags, cause):
    assert cause in command(f"combine a.svg {flags}", {"a.svg": text}).refusal()
