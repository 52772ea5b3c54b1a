import json
import re

import pytest


@pytest.fixture
def meet(command):
    def run(content, flags="--format csv", fill="none"):
        return command(
            f"intersect d.svg {flags}",
            {"d.svg": f'<svg xmlns="http://www.w3.org/2000/svg" fill="{fill}">{content}</svg>'},
        )

    return run


def places(rows):
    return [(float(row["x"]), float(row["y"])) for row in rows]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        pytest.param('<path d="M0 0L2 2L2 0L0 2z"/>', [(1, 1)], id="a path with itself, but not its joints"),
        pytest.param('<path d="M0 0C3 2-1 2 2 0"/>', [(1, 6 / 7)], id="a loop"),
        pytest.param('<path d="M0 0Q1 1 2 0T4 0"/><path d="M1 0H3"/>', [(2, 0)], id="once at a joint"),
        pytest.param('<path d="M0 0C0 1 1 1 1 0S2-1 2 0"/><path d="M1.5 0V-1"/>', [(1.5, -0.75)], id="smooth"),
        pytest.param('<path d="m0 0l.7 0 .1 0"/><path d="M.8-1v2"/>', [(0.8, 0)], id="relative steps"),
        pytest.param('<path d="M1.e1 0V5"/><path d="M0 .5 20..5"/>', [(10, 0.5)], id="bare points"),
        pytest.param('<polygon points="0,0 2,0 0,2"/><line x1="-1" x2=".5" y1="1" y2="1"/>', [(0, 1)], id="polygon"),
        pytest.param('<rect width="1in" height="9"/><polyline points="90,1 99,1"/>', [(96, 1)], id="units"),
        pytest.param('<path d="M0 0H4" transform="rotate(90 1 0)"/><path d="M0 2H3"/>', [(1, 2)], id="rotated"),
        pytest.param(
            '<defs><path id="a" d="M0 0L2 2"/></defs><use href="#a"/><use href="#a" transform="matrix(-1 0 0 1 2 0)"/>',
            [(1, 1)],
            id="use",
        ),
        pytest.param('<path d="M0 0L2 2" style="display: none"/><path d="M0 2L2 0"/>', [], id="hidden"),
        pytest.param('<path d="M0 0L2 2" style="display:none !important"/><path d="M0 2L2 0"/>', [], id="important"),
        pytest.param(
            '<g visibility="hidden"><path d="M0 1H2"/><path d="M0 0L2 2" style="visibility:visible"/></g>'
            '<path d="M1.5 0V2"/>',
            [(1.5, 1.5)],
            id="visibility is inherited",
        ),
        pytest.param(
            '<path d="M0 0L2 2" transform="scale(.1)" style="transform:none"/><path d="M0 2L2 0"/>',
            [(1, 1)],
            id="a transform switched off",
        ),
    ],
)
def test_where_paths_meet(meet, content, wanted):
    run = meet(content)
    assert places(run.rows()) == wanted
    assert re.fullmatch(r"lastbit: crossings: \d, touches: \d, overlaps: 0, contacts: 0\n" * bool(wanted), run.err)


def test_a_tangency_survives_a_shared_transform(meet):
    (row,) = meet('<g transform="rotate(17) scale(.1)"><path d="M0 0C1 2 3 2 4 0"/><path d="M0 1.5H4"/></g>').rows()
    assert (row["s"], row["t"], row["transversal"]) == ("0.5", "0.5", "false")


def test_a_shared_side_is_one_overlap_and_a_gap_is_a_contact(meet):
    (row,) = meet('<rect id="a" width="2" height="2"/><rect id="b" x="2" width="2" height="2"/>').rows()
    assert [row[name] for name in ("first", "first_segment", "second_segment", "kind")] == ["a", "1", "3", "overlap"]
    gap = '<path d="M0 0H1"/><path d="M1.0000001 0V1"/>'
    assert not meet(gap).rows()
    (row,) = meet(gap, "--format csv --tolerance 1e-3").rows()
    assert (row["kind"], float(row["distance"])) == ("contact", pytest.approx(1e-7))


def test_neighbouring_segments_have_contacts_but_not_at_their_joint(meet):
    (row,) = meet('<path d="M0 0L10 0Q10 5 5 0.0001"/>', "--format csv --tolerance 1e-3").rows()
    assert (row["kind"], float(row["distance"])) == ("contact", pytest.approx(1e-4))
    assert not meet('<path d="M0 0L10 0Q10 5 5 1z"/><circle cx="50" r="9"/>', "--format csv --tolerance 1e-3").rows()


def test_paths_are_numbered_as_they_stand_in_the_file(meet):
    (row,) = meet('<defs><path d="M0 0H1"/></defs><path d="M0 0L2 2"/><path d="M0 2L2 0"/>').rows()
    assert (row["first"], row["second"]) == ("path[2]", "path[3]")


def test_only_arcs_that_were_rounded_are_marked(meet):
    rows = meet('<circle r="1"/><ellipse cx="1" rx="1"/>').rows()
    assert [row["approximate"] for row in rows] == ["false", "false"]
    assert places(rows) == [(0.5, sign * 0.75**0.5) for sign in (1, -1)]
    (row,) = meet('<path d="M0 0A7 7 0 0 1 3 1"/><path d="M1 -5V5"/>').rows()
    assert row["approximate"] == "true"


def test_a_circle_shares_one_stretch_with_its_arc_and_is_touched_by_a_ray(meet):
    (row,) = meet('<circle r="5"/><path d="M3 4 A5 5 0 0 1 -4 3"/>', "--format csv --plot p.png").rows()
    names = "kind", "first_segment", "first_segment_end", "t", "t_end", "approximate"
    assert [row[name] for name in names] == ["overlap", "0", "1", "0.0", "1.0", "false"]
    (row,) = meet('<circle r="5"/><path d="M3 4 L6 8"/>').rows()
    assert (places([row]), row["crosses"]) == ([(3, 4)], "false")


def test_a_filled_open_path_has_its_closing_edge(meet):
    content = '<path d="M0 0 L4 0 L4 4"/><path d="M0 2 L3 2"/>'
    (row,) = meet(content, fill="black").rows()
    assert (places([row]), row["first_segment"], row["crosses"]) == ([(2, 2)], "2", "true")
    assert not meet(content).rows()
    rows = meet('<path d="M0 0H4V4M10 0V4H14"/><path d="M0 2H3M9 2H13"/>', fill="red").rows()
    assert [(row["first_segment"], row["s"]) for row in rows] == [("2", "0.5"), ("4", "0.5"), ("5", "0.5")]


def test_a_miss_by_rounding_is_told(meet):
    content = '<path d="M4.7 19.3 19 5"/><path d="M5 12l2 5"/>'
    run = meet(content, "", fill="black")
    assert (run.out, "at (7, 17)" in run.err) == ("no exact intersections\n", True)
    (miss,) = json.loads(meet(content, "--format json").out)["near_misses"]
    assert miss["point"] == pytest.approx([7, 17])
    (row,) = meet(content, "--format csv " + re.search(r"--tolerance \S+", run.err)[0]).rows()
    assert (row["kind"], 0 < float(row["distance"]) < 1e-15) == ("contact", True)
    assert "near" not in meet('<path d="M-1 0L1e-17 0V-1"/><path d="M0 -2L1e-18 1"/>').err


def test_overlaps_are_joined_and_all_is_counted(meet):
    content = '<rect width="4" height="4"/><path d="M1 0H4V4H3M-1 1H1M-1 2L0 3L-1 4"/>'
    run = meet(f'<g transform="rotate(30)">{content}</g>', "--format json --plot p.png")
    reply = json.loads(run.out)
    assert reply["summary"] == {"crossings": 1, "touches": 1, "overlaps": 1, "contacts": 0}
    assert run.err == "lastbit: crossings: 1, touches: 1, overlaps: 1, contacts: 0\n"
    ends = {"first_segment_end": 2, "second_segment_end": 2, "same_direction": True}
    assert reply["results"][0]["overlaps"] == [{"s": [0.25, 0.25], "t": [0, 1], **ends}]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("<text>a</text>", "<text>"),
        ("<flowRoot/>", "<flowRoot>"),
        ('<use href="other.svg#a"/>', "outside the file"),
        ("<style>.a{clip-path:url(#c)}</style>", "style sheet"),
        ('<g mask="url(#m)"/>', "masks"),
        ('<rect width="100%" height="100%"/>', "background"),
    ],
)
def test_what_is_not_read_is_told(meet, content, told):
    run = meet(f'<path d="M0 0H1"/>{content}', "")
    assert run.out == "no intersections\n"
    assert told in run.err


def test_a_name_stays_text(meet):
    content = r'<path id="=A1" d="M0 0L2 2"/><path id="$\x$&#10;b" d="M0 2L2 0"/>'
    assert meet(content, "--format csv --plot p.png").rows()[0]["first"] == "'=A1"
    assert len(meet(content, "").out.splitlines()) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<path id="a" d="M0 0L1"/>', "a: its path data"),
        ('<path d="M0 0L1 1 X 2 2"/>', "path data"),
        ('<path d="M0 0H1" transform="shear(1)"/>', "transform"),
        ('<path d="M0 0H1" style="transform: scale(2)"/>', "CSS"),
        ('<path d="M0 0H1" style="translate:10px 0"/>', "translate"),
        ('<path d="M0 0H1" transform="rotate(90)" style="transform-box:fill-box"/>', "transform-box"),
        ('<rect style="width:2px;height:2px"/>', "CSS property width"),
        ('<rect width="50%" height="1"/>', "50%"),
        ('<g id="g"><use href="#g"/></g>', "refers to itself"),
        ("<path>", "XML"),
        ("", "no paths"),
    ],
)
def test_refusals(meet, content, cause):
    assert cause in meet(content).refusal()


def test_the_routes_request_gets_the_routes_reply(command, tmp_path):
    request = {"first": "M0 0L0 0H4V4H0Z", "second": "M2 -1V1 M3 4H1 M4.25 1V2"}
    files = {"paths.json": json.dumps(request)}
    point, overlap = command("intersect paths.json --format csv", files).rows()
    assert (places([point]), point["crosses"]) == ([(2, 0)], "true")
    assert (overlap["kind"], overlap["s"], overlap["s_end"]) == ("overlap", "0.25", "0.75")
    reply = command("intersect paths.json --tolerance 0.5 --format json --plot paths.png").json()
    assert reply["points"][0]["point"] == [2, 0]
    assert sorted(contact["distance"] for contact in reply["contacts"]) == [0, 0, 0.25]
    assert (tmp_path / "paths.png").stat().st_size


def test_a_drawing_beside_another_file_is_refused(command):
    files = {"d.svg": '<svg><path d="M0 0H1"/></svg>', "line.csv": "x,y\n0,0\n1,1\n"}
    assert "into one file" in command("intersect line.csv d.svg", files).refusal()
