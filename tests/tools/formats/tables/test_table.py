import numpy as np
import pytest

from repro.common.files.table import read_table
from repro.errors import InputError

CLEAN = "name,x,y\nFp1,-1.5,2e-3\nCz é,0.25,1000\n"


def table(tmp_path, content):
    path = tmp_path / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path)


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\n\n,,\n"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", " , "),
        CLEAN.replace("-1.5", '"-1,5"').replace("0.25", '"0,25"'),
        CLEAN.replace("1000", '"1,000.0"').replace("-1.5", "\u22121.5"),
        CLEAN.replace("name,x,y", "NAME,X (mm),Y [mm]"),
        CLEAN.replace("Cz é", '"Cz é"').replace(",", "   "),
        CLEAN.replace("name,x,y", "name,x,y\n-,mm,[mm]"),
        CLEAN.replace("name,x,y", "name,x (mm),y (mm)\n-,mm,mm"),
        CLEAN.encode("utf-8-sig") + b"# Gr\xf6\xdfe",
        "Subject 12\n" + CLEAN.replace(",", "\t"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Cap of 12 March; 2 rows,,\n\n" + CLEAN,
        "# made in 2024\n# " + CLEAN,
    ],
)
def test_every_spelling_gives_the_same_table(tmp_path, content):
    read = table(tmp_path, content)
    assert [read.text(row, read.column("name")) for row in read.rows] == ["Fp1", "Cz é"]
    values = read.numbers([read.column("x"), read.column("y")])
    assert values.tolist() == [[-1.5, 0.002], [0.25, 1000]]


@pytest.mark.parametrize(
    ("code", "micro"),
    [("cp1252", "µ"), ("cp1250", "µ"), ("cp1253", "μ"), ("cp850", "µ"), ("cp932", "μ")],
)
def test_a_micro_sign_in_any_code_page_and_any_letter_in_a_title(tmp_path, code, micro):
    title = "Größe,\n".encode("cp1252")
    read = table(tmp_path, title + f"time,Cz ({micro}V)\n0,1.5\n".encode(code))
    assert (read.header, read.numbers().tolist()) == (("time", "Cz (µV)"), [[0, 1.5]])


def test_names_in_another_code_page_stay_distinct(tmp_path):
    read = table(tmp_path, "time,Cz,ЭОГ,ЭКГ,Ќ,Џ\n0,1,2,3,4,5\n".encode("cp1251"))
    assert len(set(read.header)) == 6
    assert read.numbers([read.column("Cz")]).tolist() == [[1]]


def test_a_headerless_table_keeps_its_first_row_and_line_numbers(tmp_path):
    read = table(tmp_path, "Title\n\nA\tn/a\tn/a\nB\t1\t2\n")
    assert (read.header, [row.line for row in read.rows]) == (None, [3, 4])
    np.testing.assert_array_equal(read.numbers([1]), [[np.nan], [1]])


def test_a_header_or_a_declaration_settles_a_lone_comma(tmp_path):
    assert table(tmp_path, "value\n1,5\n").numbers().tolist() == [[1.5]]
    assert table(tmp_path, "x,y\n1,5\n").numbers().tolist() == [[1, 5]]
    assert table(tmp_path, "sep=;\n1,5\n").numbers().tolist() == [[1.5]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,5\n2,25\n", "one number with a decimal comma, or two"),
        ("1,234\t5\n", "line 1: '1,234' is ambiguous"),
        ("1,5;2\n1.234;3\n", "line 2, column 1: '1.234' is ambiguous"),
        ("1.5,2,3\n4,5\n", "line 2, column 3: a number is missing"),
        ("1.5,2\n4,5,6\n7,8,9\n", "line 1, column 3: a number is missing"),
        ("1.5,2\n4,x\n", "line 2, column 2: 'x' is not a number"),
        (CLEAN.encode("utf-16")[:-1], "cut off"),
        ("1.5,2\n#DIV/0!,3\n", "line 2, column 1: '#DIV/0!' is not a number"),
        ("x,y,z\n", "no rows of numbers"),
        (" \n", "no rows of numbers"),
    ],
)
def test_doubt_is_named_not_guessed(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        table(tmp_path, content).numbers()
