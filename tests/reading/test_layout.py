"""Delimiters, headers, blocks and encodings."""

import pytest

from expgof.core.errors import DataError
from expgof.reading import load_table, read_data

VALUES = [12.5, 3.25, 1048, 77.1, 230.75, 0.5]


def rows(pattern, comma=False):
    texts = [str(value).replace(".", "," if comma else ".") for value in VALUES]
    return "".join(pattern.format(text, n=n, k=n % 2) + "\n" for n, text in enumerate(texts, 1))


def read(text, *column, **options):
    return read_data(text.encode(), *column, **options)


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nid;hours\n" + rows("{n};{}"),
        '"","x"\n' + rows('"{n}",{}'),
        '"x"\n' + rows('"{n}" {}'),
        '"x","arm"\n' + rows('"{n}",{},"a"'),
        ",0\n" + rows("{n},{}"),
        "# made 2024-01-05, run 4\n# hours\n" + rows("{}"),
        "# rig 4\n# id hours\n" + rows("{n} {}"),
        "id,hours\n# a remark, 4\n" + rows("{n},{}") + "# the end\n",
        "Exported,2024-01-05\nSamples,6\n\nunit,hours\n" + rows("u{n},{}"),
        "Report,Pumps\nSamples:,6\nunit,hours\n" + rows("u{n},{}"),
        "Trial 4, spring\nPumps, north\nid;hours\n" + rows("{n};{}", comma=True),
        "Pump,Result\nid,life\n" + rows("{n},{}"),
        "id,life\n,h\n" + rows("{n},{}"),
        "life,site\n\nhours,north\n" + rows("{},north"),
        "id,hours\nu\0,NA\n" + rows("u{n},{}"),
        "id,hours\n" + rows("{n},{}") + ",\nMean,228.7\nStd,410.3\nN,6\n",
        "id,hours\n" + rows("u{n},{}") + "Max,1048\n",
        "name,hours\n" + rows("u{n},{}").replace("u6", "Max"),
        "Sample 1,Remark 1\n" + rows("{},"),
        rows("{n}   {}") + "Name: hours, dtype: float64\n",
        "Data: 12.5, 3.25, 1048, 77.1, 230.75, 0.5",
        "Rig 4, spring 2024\n\nhours state name id\n" + rows("{} F P-{n} {n}"),
        "12.5, 3.25, 1048, 77.1, 230.75,\n0.5",
        "12.5; 3.25; 1048; 77.1; 230.75\n0.5",
        rows("{},{n}").replace("1048", "1 048"),
        rows("{},{n}").replace("1048", "1\u00a0048"),
        "state name hours\n" + rows("F P-{n} {}", comma=True).replace("1048", '"1 048,0"'),
        "Table 3.1\n12.5 3.25 1048 77.1\n230.75 0.5",
        "2024\n\nhours\n" + rows("{}"),
        "life\n(h)\n" + rows("{}"),
        "| id | hours |\n|---|---:|\n" + rows("| {n} | {} |"),
        "```csv\nhours\n" + rows("{}") + "```\n",
        "  id   Life (h)\n" + rows("  {n}   {}"),
        "id hours\n" + rows("{n} {}", comma=True),
        "hours state\n" + rows("{} F"),
        "id, hours, note\n" + rows('{n}, {}, "a, b"'),
        "id,hours,note\n" + rows('{n},{},"two\nlines"'),
        "id,hours,note\n" + rows('{n},{},5" pipe'),
        "id,hours,note\n" + rows("{n},{},a;b"),
        "hours;note\n" + rows("{}", comma=True),
        "hours,note\n" + rows("{}"),
        "Laufzeit, h\n" + rows("{}", comma=True),
        ",,\n,hours,\n" + rows(",{},\n,,"),
        "id,hours\n" + rows("#{n},{}"),
        "#,hours\n" + rows("{n},{}"),
        "id,hours\n" + rows("{n},{}") + "Total,1372.1\nMean,228.7\nSource: the workshop\n",
        "hours\n" + rows("{}") + "Total: 1372.1\n",
        "hours,\n" + rows("{},") + "1372.1,Total\n",
        "hours,unit\n" + rows("{},min"),
        rows("{n},{}"),
        rows("{},{k}"),
        rows("{n}\t{}"),
        rows("{},"),
        rows('"{}"', comma=True),
        "12.5, 3.25, 1048, 77.1, 230.75, 0.5.",
        "12.5,3.25,1048,\n77.1,230.75,0.5",
        "12.5, 3.25, 1,048, 77.1, 230.75, 0.5",
        "12,5 3,25 1048\n77,1 230,75 0,5",
        "12,5; 3,25; 1048; 77,1; 230,75; 0,5",
        "12.5\t3.25\t1048\t77.1\n230.75\t0.5",
        "Table 2. Times to failure of 6 pumps\n12.5 3.25 1048 77.1\n230.75 0.5",
        "[12.5,3.25,1048,77.1,230.75,0.5]",
        "[\n  12.5,\n  3.25,\n  1048,\n  77.1,\n  230.75,\n  0.5\n]",
        "x = np.array([12.5, 3.25, 1048., 77.1, 230.75, 0.5])",
        "c(12.5, 3.25, 1048L, NA, 77.1, 230.75, 0.5)",
        "[1] 12.50 3.25 1048.00\n[4] 77.10 230.75 0.50",
    ],
)
def test_layouts_give_the_same_values(text):
    assert read(text).values.tolist() == VALUES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    data = read_data(("Größe – µ\n" + rows("{}")).replace("\n", end).encode(encoding))
    assert (data.column, data.values.tolist()) == ("Größe – µ", VALUES)


def test_other_code_pages():
    content = ("Наработка до отказа\n" + rows("{}")).encode("cp1251")
    assert "encoding=" in read_data(content).notes[0]
    assert read_data(content, encoding="cp1251").column == "Наработка до отказа"
    with pytest.raises(DataError, match="Unknown encoding"):
        read_data(content, encoding="nonesuch")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("77.l\n" + rows("{}"), "row 1"),
        ("######\n" + rows("{}"), "row 1"),
        ("hours\nabout 12\n" + rows("{}"), "row 2"),
        ("hours\n12 hours or so\n" + rows("{}"), "row 2"),
        ("hours\nabout 12 hours\n" + rows("{}"), "row 2"),
        ("hours\npending\n" + rows("{}"), "row 2"),
        ("size,state\npending,F\n" + rows("{},F"), "row 2"),
        ("unit,hours\nu0,4\n\nu9,failed\n" + rows("u{n},{}"), "row 4"),
        ("hours\n4\n5\nabc\n" + rows("{}"), "row 4"),
        ("hours\n" + rows("{}") + "abc\n", "row 8"),
        ("hours\n" + rows("{}") + "3,25\n", "row 8"),
        ("hours\n" + rows("{}") + "3 25\n", "row 8"),
        ("id,hours\n" + rows("{n},{}") + "7,1,048\n", "fields on row 8"),
        ("id,hours\n" + rows("{n},{}", comma=True), "fields on rows 2, 3, 5"),
        ("id,hours\n" + rows("{n},1{n},5"), "fields on rows 2, 3, 4"),
        ("id hours load\n" + rows("{n} {} 4") + "7 4\n", "fields on row 8"),
        ('note,hours\n"open,4\n' + rows("a,{}"), "Row 2 has a quotation mark"),
        ('note,hours\n"open,4\nb,5\n"open,6\n' + rows("a,{}"), "Row 2 has a quotation mark"),
        ("id,hours\n" + rows("a{n},{}") + "Subtotal,1372.1\n" + rows("b{n},{}"), "total .row 8"),
        ("12.5 3.25 1048\n77.l 230.75 0.5", "row 2"),
        ("a,b\n1.5,2\n3,4.5\n5,6", "Several columns"),
    ],
)
def test_damage_is_refused_and_not_skipped(text, message):
    with pytest.raises(DataError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "option", "setting", "first"),
    [
        ("12,1\n3,0\n45,1\n7,1\n20,0", "delimiter", "comma", 12),
        ("12,1\n3,0\n45,1\n7,1\n20,0", "delimiter", "none", 12.1),
        ("1,12\n2,3\n3,45\n4,7\n5,20", "delimiter", ",", 12),
        ("115 181\n255 418\n441 461\n516 739\n743 789", "delimiter", "none", 115181),
        ("115,181,255\n418,441,461\n516,739,743\n789,807,865\n924,983", "delimiter", "comma", 115),
        ("age, days\n40,12\n61,3\n35,45\n50,7\n44,20", "delimiter", "none", 40.12),
        ("12,5, 3,25, 7, 8,1, 20", "decimal", ",", 12.5),
        ("12,5, 3,25, 7, 8,1, 20", "decimal", ".", 12),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(text, option, setting, first):
    with pytest.raises(DataError, match=f"use {option}=") as caught:
        read(text)
    assert caught.value.option == option
    assert read(text, **{option: setting}).values[0] == first


def test_a_header_tells_two_whole_numbers_from_a_decimal_comma():
    assert read("time,event\n12,1\n3,0\n45,1\n7,1\n20,0").values.tolist() == [12, 3, 45, 7, 20]
    assert read("id,days\n7,12\n4,3\n9,45\n15,7\n2,20").values.tolist() == [12, 3, 45, 7, 20]
    assert read("115,181,255,418,441").values.tolist() == [115, 181, 255, 418, 441]


def test_a_full_rectangle_of_numbers():
    typeset = rows("{} 7.{n} 1{n}.5")
    assert len(read(typeset)) == 18 and "header=False" in read(typeset).notes[0]
    assert read(typeset, "column 1", header=False).values.tolist() == VALUES
    with pytest.raises(DataError, match='column="all"'):
        read(typeset.replace(" ", ","))
    assert read(typeset.replace(" ", ","), "all").values.tolist() == read(typeset).values.tolist()


def test_header_can_be_forced():
    assert read("2024\n" + rows("{}"), header=True).values.tolist() == VALUES
    with pytest.raises(DataError, match="row 1"):
        read("hours\n" + rows("{}"), header=False)


def test_repeated_and_blank_names_are_told_apart():
    table = load_table(("t,t,\n" + rows("{},{n},x")).encode())
    assert table.columns == ["t (column 1)", "t (column 2)", "column 3"]


def test_row_numbers_hold_across_a_long_file():
    lines = ["Title", "", "id,note,hours", *(f'{n},"a\nb",{n % 97}.5' for n in range(3000))]
    lines += [*(f"{n},c,{n % 89}.5" for n in range(150_000)), "", "9,d", "9,d,-1"]
    with pytest.raises(DataError, match=rf"\(row {len(lines)}\)"):
        read("\n".join(lines))
