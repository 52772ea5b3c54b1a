"""Numbers as people save them are read rightly, or refused with the flag that settles them."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lastbit import InputError
from lastbit.cli import sources
from lastbit.formats.tables.layout import Layout
from lastbit.formats.tables.reader import read_table

NUMBERS = [1.5, -2.25, 1234.5]
SAVED = {
    "row": "1.5 -2.25  1234.5",
    "column": "1.5\n-2.25\n1234.5\n",
    "commas": "1.5, -2.25,1234.5,\n",
    "semicolons": "1,5;-2,25;1234,5\r\n;;\r\n",
    "tabs": "1,5\t-2,25\t1234,5\r",
    "quoted": '"1,5","-2,25","1234,5"',
    "separator line": "sep=;\n1,5;-2,25;1234,5",
    "title and header": 'Größen, geprüft\n""\nc\n1.5\n-2.25\n1234.5',
    "header row": "c0,c1,c2\n1.5,-2.25,1234.5",
    "header row, descending": "c2,c1,c0\n1234.5,-2.25,1.5",
    "comments": "# made by a script, v1.5\n1.5\n% more\n-2.25\n1234.5",
    "blank lines": "\n\n1.5\n-2.25\n1234.5\n\n",
    "line ends converted twice": "1.5\r\r\n-2.25\r\r\n1234.5\r\r\n",
    "remarks in capitals": "#TODO check\n#X\n1.5\n#END OF PART\n-2.25\n1234.5",
    "one row from R": '"","V1","V2","V3"\n"1",1.5,-2.25,1234.5',
    "one row from pandas": ",c0,c1,c2\n0,1.5,-2.25,1234.5",
    "numbered": "i,c\n0,1.5\n1,-2.25\n2,1234.5",
    "margin": ";c\n;1,5\n;-2,25\n;1234,5",
    "fortran": " 1.5D+00 -0.225d1 0.12345E+04",
    "hexadecimal": "0x1.8p0 -0X1.2P+1 0x4d2.8",
    "typographic minus": "+1.5 −2.25 1234.5",
    "dash": "1.5 \u20132.25 1234.5",
    "thousands": '1.5\n-2.25\n"1,234.5"',
    "thousands by points": "1,5;-2,25;1.234,5",
    "thousands by spaces": "1,5;-2,25;1\xa0234,5",
    "json": "[1.5, -2.25, 1234.5]",
}


def read(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    return sources.read(str(tmp_path / "file"), Layout())


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("form", SAVED)
def test_every_form_in_every_encoding_gives_the_same_numbers(tmp_path, capsys, form):
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    for encoding in encodings + ["cp1252"] * ("−" not in SAVED[form]):
        assert read(tmp_path, SAVED[form].encode(encoding)).ravel().tolist() == NUMBERS, encoding
    assert not capsys.readouterr().err


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=6),
    st.sampled_from([repr, float.hex, "{:.17g}".format, lambda x: f"{x:.16E}".replace("E", "D")]),
    st.sampled_from(["\n", "\r\n", " ", "\t", ";", ",", ", "]),
    st.sampled_from(".,"),
    st.sampled_from(["", "values\n", "A title; with, marks\n\n"]),
)
def test_no_list_is_misread(numbers, write, separator, mark, above):
    text = above + separator.join(write(x).replace(".", "." if separator == "," else mark) for x in numbers)
    try:
        table = read_table(text, Layout(), several_columns=False).numbers
    except InputError:
        return
    # Several rows of several columns are refused by the commands.
    assert table.ravel().tolist() == numbers or not sources.is_list(table)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1,5", {"--decimal comma": [1.5], "--separator comma": [1, 5]}),
        ("Measured, twice\n1,5", {"--decimal comma": [1.5]}),
        ("1,5\n2\n-3,25", {"--decimal comma": [1.5, 2, -3.25]}),
        ("1,5 2,5", {"--decimal comma": [1.5, 2.5]}),
        ("1,5, 2,5", {"--decimal comma": [1.5, 2.5], "--separator comma": [1, 5, 2, 5]}),
        ("1.500;2.500", {"--decimal point": [1.5, 2.5], "--decimal comma": [1500, 2500]}),
        ("1,234.5\n2", {"--separator newline --decimal point": [1234.5, 2]}),
        ("1 000", {"--separator space": [1, 0], "--separator newline --decimal point": [1000]}),
        ("c2,c0\n1,2", {"--columns 2,1": [2, 1]}),
        ("2024\n\n1.5\n2.5", {"--skip 1": [1.5, 2.5], "--skip 0": [2024, 1.5, 2.5]}),
        ("3\n1.5\n2.5\n0.5", {"--skip 1": [1.5, 2.5, 0.5], "--skip 0": [3, 1.5, 2.5, 0.5]}),
        ("0\n1.0\n2.0", {"--skip 1": [1, 2], "--skip 0": [0, 1, 2]}),
        ("id,a,b\n1,2,3", {"--columns 2,3": [2, 3], "--columns 1,2,3": [1, 2, 3]}),
        ("c0,c2\n1,2", {"--columns 1,2": [1, 2]}),
        ("c\nabout 1.5\n2\n3", {"--skip 2": [2, 3]}),
    ],
)
def test_what_can_be_read_two_ways_names_the_flag_that_settles_it(command, text, readings):
    def coefficients(flags):
        words = f"evaluate p --basis monomial --at 0 --format json {flags} --derivative"
        return [command(f"{words} {k}").json()["values"][0] / factorial for k, factorial in enumerate([1, 1, 2, 6])]

    refusal = command("evaluate p --at 0", {"p": text}).refusal()
    for flags, numbers in readings.items():
        assert flags in refusal
        assert coefficients(flags) == [*numbers, 0, 0, 0][:4]


@pytest.mark.parametrize(
    "bad",
    [
        *("nan", "-inf", "n/a", "1e999", "1_0", "1/3", "1.5x", "l.5", "(2)", "2-", "5%", "0x10", '""', "٣", "½"),
        *("#DIV/0!", "#N/D", "#¡DIV/0!", "#¿NOMBRE?", "#YOK", "#ДЕЛ/0!", "#ÜBERLAUF!", "#GETTING_DATA", "Fehler:502"),
        *("-nan(ind)", "Indeterminate", "ComplexInfinity", "Missing[]", "undefined", "<NA>"),
    ],
)
def test_a_cell_that_is_no_number_is_named_and_never_taken_for_a_header(bad):
    for line, text in enumerate([f"{bad}\n1\n2", f"1\n{bad}\n2", f"1\n2\n{bad}\n3"], 1):
        with pytest.raises(InputError, match=f"^line {line}"):
            read_table(text, Layout(), several_columns=False)


@pytest.mark.parametrize("text", ["1,,3", "1;;3", "\t1\t2", "1 2 3\n4 5", "x,y\n1,\n2,3", "", "only a title"])
def test_a_missing_number_is_refused(text):
    with pytest.raises(InputError, match=r"empty|column|no numbers"):
        read_table(text, Layout(), several_columns=False)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("1,5\n2,6", False),
        ("y,x\n5,1\n6,2", False),
        ("#,X,Y\n1,1,5\n2,2,6", False),
        ("name,x,y,note\nP0,1,5,start\nP1,2,6,", True),
        ("x,y,z\n1,5,\n2,6,", True),
        ("Curve no. 7\n1 5\n2 6", True),
    ],
)
def test_points_are_found_among_other_columns(text, warned):
    numbers, warnings = read_table(text, Layout(), several_columns=True)
    assert (numbers.tolist(), bool(warnings)) == ([[1, 5], [2, 6]], warned)


@pytest.mark.parametrize(
    ("text", "rows"),
    [("1\n\n-2\n\n1", [[1], [-2], [1]]), ("x,y\n0,0\n,\n3,2", [[0, 0], [3, 2]]), ("0 0\n\n3 2", [[0, 0], [3, 2]])],
)
def test_a_blank_line_among_numbers_is_passed_over_aloud(text, rows):
    numbers, (warning,) = read_table(text, Layout(), several_columns=True)
    assert numbers.tolist() == rows
    assert "is blank" in warning


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("x;y\n0;0\n#¡DIV/0!;2\n3;2", "line 3: .* leave a column out"),
        ("#DATA\n1\n2", "--skip 1"),
        ("1\n#NV\n2", "is not a number"),
        ("p =\n\n   1.0e+03 *\n\n    1.2000   -0.0030", "writematrix"),
        ("Columns 1 through 2\n1 2\nColumn 3\n3", "writematrix"),
        ("NACA 0012\n1.0 0.0\n0.5 0.1", "--skip 1.*"),
    ],
)
def test_a_hint_never_leads_to_other_numbers(text, ending):
    with pytest.raises(InputError, match=f"{ending}$"):
        read_table(text, Layout(), several_columns=True)


def test_columns_are_picked_by_name_or_number():
    for columns in ("B,a", "2,1"):
        assert read_table("a,b,c\n1,2,3\n4,5,6", Layout(columns=columns), True).numbers.tolist() == [[2, 1], [5, 4]]
    with pytest.raises(InputError, match="no one column is 'd'"):
        read_table("a,b\n1,2", Layout(columns="d"), True)


def test_npy_of_any_real_type_and_order(tmp_path):
    grid = np.arange(6).reshape(2, 3)
    for array in (grid, grid.astype(">f4"), np.asfortranarray(grid, float)):
        assert read(tmp_path, npy(array)).tolist() == grid.tolist()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (npy(np.ones(9))[:-3], "truncated"),
        (npy(np.ones(2)) * 2, "more than one"),
        (npy(np.array([{}])), "pickled"),
        (npy(np.array([1j])), "real"),
        (npy(np.array([1, np.nan])), "finite"),
        (b"[1, true]", "number"),
        (b'{"coefficients": [1,', "JSON"),
        (b"PK\x03\x04", "workbook"),
        (b"\x7fELF\x02\x01\x01\x01", "neither"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused_by_name_and_cause(tmp_path, data, cause):
    with pytest.raises(InputError, match=f"file: .*{cause}"):
        read(tmp_path, data)
