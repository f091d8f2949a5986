"""A table gives the same signal however it was saved."""

import csv
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wavelab as wl

VALUES = [1234.5, 980.25, -12.75, 2045.125, 7.5, 1500.0]
ROWS = [(i / 4, value) for i, value in enumerate(VALUES)]


def table(between=",", end="\n", head="time,level", number=str, rows=ROWS):
    lines = [between.join(map(number, row)) for row in rows]
    return end.join([head.replace(",", between)] * bool(head) + lines) + end


def load(text, *arguments, **options):
    return wl.data.load(text.encode() if isinstance(text, str) else text, *arguments, **options)


def comma(value):
    return str(value).replace(".", ",")


def grouped(group, mark):
    return lambda value: f"{value:,}".translate({ord(","): group, ord("."): mark})


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for i, rows in enumerate(sheets):
        page = book.create_sheet(f"Run {i}")
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()


ACCENTED = table(head="time,Höhe (µm)")
FORMS = {
    "plain": table(),
    **{
        name: ACCENTED.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
    },
    "semicolons": table(";"),
    "tabs": table("\t"),
    "bars": table("|"),
    "spaces": table(" "),
    "aligned": table(" ", number="{:12.4f}".format),
    "spaces and units": "time (s)  level (m)\n" + table("  ", head=""),
    "comma and space": table(", "),
    "comma and tab": table(",\t"),
    "decimal commas": table(";", number=comma),
    "decimal commas and tabs": table("\t", number=comma),
    "decimal commas and spaces": table(" ", number=comma),
    "quoted decimal commas": table(number=lambda value: f'"{comma(value)}"'),
    "thousands commas": table(number=lambda value: f'"{value:,}"'),
    "thousands points": table(";", number=grouped(".", ",")),
    "thousands spaces": table(";", number=grouped(" ", ",")),
    "thousands narrow spaces": table(";", number=grouped("\u202f", ",")),
    "thousands apostrophes": table(";", number=grouped("'", ".")),
    "exponents": table(number="{:.8E}".format),
    "typographic minus": table().replace("-", "−"),
    "windows": table(end="\r\n"),
    "old mac": table(end="\r"),
    "doubled return": table(end="\r\r\n"),
    "no last line end": table().strip(),
    "title": "Levels, March 2024\n\n" + table(),
    "title of a number": "2024,\n" + table(),
    "padded title": "Levels;\n;\n" + table(";"),
    "export details": "Device,Logger 3\nRate,4\nExported,2024-03-11\n\n" + table(),
    "comments": '# a "quote, 5\n% more\n' + table().replace("7.5\n", "7.5 # odd\n# 1,2\n"),
    "header as comment": "# time level\n" + table(" ", head=""),
    "units": table(head="time,level\ns,m"),
    "dashes for units": table(head="time,level\n-,-"),
    "ruled header": table(" ", head="time,level\n---,---"),
    "separator line": "sep=;\n" + table(";"),
    "no header": table(head=""),
    "title and no header": "Levels\n" + table(head=""),
    "empty rows": table(end="\n\n") + ",\n,\n",
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in table().split()),
    "quoted": table(number='"{}"'.format),
    "text column": "site,time,level\n" + "".join(f'"Oslo,\nnorth",{t},{v}\n' for t, v in ROWS),
    "time last": table(head="level,time", rows=[row[::-1] for row in ROWS]),
    "row numbers": table(head=",time,level", rows=[(i, *row) for i, row in enumerate(ROWS)]),
    "from R": '"time" "level"\n'
    + table(" ", head="", rows=[(i, *r) for i, r in enumerate(ROWS, 1)]),
    "newest first": table(rows=ROWS[::-1]),
    "in rows": table(head="", rows=zip(("time", "level"), *ROWS, strict=True)),
    "workbook": workbook([("time", "level"), *ROWS]),
    "workbook with title": workbook(
        [["Levels"], [], [None, "time", "level"]] + [[None, *r] for r in ROWS]
    ),
    "workbook of text": workbook([("time", "level"), *[[*map(comma, row)] for row in ROWS]]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_signal(form):
    x = load(FORMS[form])
    assert (x.values.tolist(), x.fs, x.start) == (VALUES, 4, 0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(str, VALUES)),
        "\n\n".join(map(str, VALUES)),
        "level\n" + "\n".join(map(comma, VALUES)),
        "level\n" + "\n".join(map(grouped(",", "."), VALUES)),
        "level\n" + "\n".join(map(grouped(" ", ","), VALUES)),
        "level\n" + "\n".join(map(grouped(".", ","), VALUES)),
        "".join(f"${value}\n" for value in VALUES),
        ",".join(map(str, VALUES)) + ",",
        " ".join(map(str, VALUES)),
        "level;" + ";".join(map(comma, VALUES)),
        workbook([VALUES]),
    ],
)
def test_values_alone(text):
    x = load(text)
    assert (x.values.tolist(), x.fs) == (VALUES, 1)


def test_a_rising_column_alone_is_the_signal():
    assert load("\n".join(map(str, range(20)))).values.tolist() == list(range(20))


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=3, max_size=30),
    st.sampled_from(",\t|"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_what_the_csv_module_writes_is_read_exactly(values, delimiter, quoting):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(
        [("t", "x"), *enumerate(values)]
    )
    assert load(file.getvalue(), decimal=".").values.tolist() == values


def test_a_long_table_keeps_its_row_numbers(rng):
    values = rng.normal(size=5000).tolist()
    text = table(rows=list(enumerate(values)))
    assert load(text).values.tolist() == values
    with pytest.raises(ValueError, match="row 4502 of 'level' holds 'oops'"):
        load(text.replace(str(values[4500]), "oops"))


@pytest.mark.parametrize("head", ["t (s),Höhe (µm)", "t [s],Höhe [µm]", "t,Höhe\ns,µm"])
def test_names_and_units(head):
    x = load(table(head=head).encode("cp1252"))
    assert (x.name, x.unit, x.time_unit) == ("Höhe", "µm", "s")


SEVERAL = "time,Air Temp (°C),wind\n0,1,4\n1,5,2\n2,3,9\n"


@pytest.mark.parametrize("name", ["Air Temp", " air  TEMP ", "air_temp", "airtemp(°c)", 1, -2])
def test_column_in_any_case_or_spacing(name):
    assert load(SEVERAL, name).values.tolist() == [1, 5, 3]


@pytest.mark.parametrize("page", ["cp1251", "cp932"])
def test_column_is_found_in_a_legacy_code_page(page):
    assert load(SEVERAL.replace("wind", "ветер").replace("°", "").encode(page), "Ветер")[2] == 9


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (SEVERAL, None, "2 columns of values. Pass column='Air Temp' or column='wind'"),
        (SEVERAL, "rain", "no columns called 'rain'. Pass column='Air Temp' or"),
        (SEVERAL, "time", "holds the times.*time=False"),
        ("a,a\n1,2\n5,3\n2,2", "a", "2 columns called 'a'. Pass column=0 or column=1"),
        ("1.5,2\n0.5,3\n2,2", None, "column=0 or column=1"),
        ("time\n0\n1\n2", None, "no column of numbers.*time=False"),
        ("t,x\n0,1\n1,err\n2,3", None, "row 3 of 'x' holds 'err'"),
        ("t,x\n0,err\n1,2\n2,3\n3,4", None, "row 2 of 'x' holds 'err'"),
        ("t;x\n0;1.5\n1;2,5\n2;3", None, "row 3 of 'x' holds '2,5'.*decimal mark"),
        ("t,x\n0,1\n1,1,234\n2,3\n3,4", None, "row 3 has 3 cells"),
        ("t,x\n0,1,5\n1,2,5\n2,3,5", None, "row 2 has 3 cells, and the table 2 columns"),
        ("t a b\n0 1 2\n1 3\n2 4 5", "a", "row 3 has 2 cells"),
        ('t,x,note\n0,1,\n1,2,"open\n2,3,\n', None, "row 3 opens a quotation"),
        ("t,x\n0,__import__('os')\n1,2\n2,3\n3,4", None, "not a number"),
        ("x\n1\n1_0\n2", None, "row 3 of 'x' holds '1_0'"),
        ("", None, "no numbers"),
        ("time,level\n", None, "no numbers"),
    ],
)
def test_faults_are_named(text, column, message):
    with pytest.raises(ValueError, match=message):
        load(text, column)


@pytest.mark.parametrize(
    ("text", "cure", "values"),
    [
        ("t;x\n0;1,234\n1;2,500", {"decimal": ","}, [1.234, 2.5]),
        ('t,x\n0,"1,234"\n1,"2,500"', {"decimal": "."}, [1234, 2500]),
        ("t;x\n0;1.234\n1;2.500", {"decimal": ","}, [1234, 2500]),
        ("x\n1.120\n963\n1.210", {"decimal": ","}, [1120, 963, 1210]),
        ("x\n1,234\n2,500", {"decimal": "."}, [1234, 2500]),
        ("1,234\n2,345\n3,456", {"decimal": ","}, [1.234, 2.345, 3.456]),
        ("1,5\n2,5\n3,5", {"decimal": ","}, [1.5, 2.5, 3.5]),
        ("3,5\n1,25\n4,75", {"decimal": ","}, [3.5, 1.25, 4.75]),
        ("3,5\n1,25\n4,75", {"delimiter": ",", "column": 1}, [5, 25, 75]),
    ],
)
def test_an_ambiguous_number_names_the_argument_that_settles_it(text, cure, values):
    name, value = next(iter(cure.items()))
    with pytest.raises(ValueError, match=f"is ambiguous.*{name}={value!r}"):
        load(text)
    assert load(text, **cure).values.tolist() == values


def test_another_column_settles_the_decimal_mark():
    assert load("t;x\n0,5;1,234\n1,0;2,500").values.tolist() == [1.234, 2.5]


def test_years_and_counts_without_a_header_are_two_columns():
    x = load("1871,1120\n1872,1160\n1873,963")
    assert (x.start, x.values.tolist()) == (1871, [1120, 1160, 963])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table() + "Total,5754.625\n", "row 8, 'Total 5754.625', is left out"),
        (table() + "\nSource: the harbour office\n", "row 9, .* is left out"),
        ("\n".join(map(str, VALUES)).replace("7.5", "\n7.5"), "empty row 5 is skipped"),
        ("about 3.5\n" + "\n".join(map(str, VALUES)), "row 1, 'about 3.5', is taken as a heading"),
    ],
)
def test_no_row_is_dropped_in_silence(text, message):
    with pytest.warns(UserWarning, match=message):
        assert load(text).values.tolist() == VALUES


def test_a_placeholder_is_pointed_out():
    with pytest.warns(UserWarning, match="row 2 holds -9999"):
        load("1\n-9999\n3")


def test_sheets():
    book = workbook([["Notes"]], [["x"], [1], [2]], [["x"], [1.234], [4.567]])
    with pytest.raises(ValueError, match="sheet='Run 1' or sheet='Run 2'"):
        load(book)
    assert load(book, sheet="run2").values.tolist() == [1.234, 4.567]


def test_a_table_of_times_alone_says_that_it_has_no_values():
    with pytest.raises(ValueError, match=r"called 'level'\. It holds no values"):
        wl.data.load(b"date\n2024-03-13\n2024-03-14\n2024-03-15", "level")
