"""Tables as people and spreadsheets save them."""

import numpy as np
import pytest

import lagraphpy as lg
from tests.io.contents import contents, edges, parse

CLEAN = 'source,target,weight\nZoë,"Smith, J",1.5\nAnn,Zoë,2\n'
SAME = {
    "semicolons and decimal commas": "source;target;weight\nZoë;Smith, J;1,5\nAnn;Zoë;2\n",
    "tabs": "source\ttarget\tweight\nZoë\tSmith, J\t1.5\nAnn\tZoë\t2\n",
    "bars": "source|target|weight\nZoë|Smith, J|1.5\nAnn|Zoë|2\n",
    "a quoted decimal comma": CLEAN.replace("1.5", '"1,5"'),
    "all quoted": '"source","target","weight"\n"Zoë","Smith, J","1.5"\n"Ann","Zoë","2"\n',
    "other case and order": 'WEIGHT,To,From\n1.5,"Smith, J",Zoë\n2,Zoë,Ann\n',
    "a title": "Friends in 2024\n" + CLEAN,
    "a padded title": "Friends in 2024,,\n,,\n" + CLEAN,
    "a title with commas": "Exported by Ann, 3 May, 2024\n\n" + CLEAN,
    "a separator line": "sep=,\n" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "one trailing separator": CLEAN.replace("1.5", "1.5,"),
    "padding": 'source , target , weight\n Zoë, "Smith, J", 1.5 \nAnn\xa0, Zoë , 2\n',
    "no last line end": CLEAN.rstrip(),
    "comments": "# friends\n" + CLEAN + "# the end\n",
    "no header": CLEAN.partition("\n")[2],
}


@pytest.mark.usefixtures("any_blocks")
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize("change", SAME)
def test_a_table_reads_the_same_however_it_was_saved(change, name):
    assert repr(edges(parse(SAME[change], name))) == repr({("Ann", "Zoë"): 2.0, ("Smith, J", "Zoë"): 1.5})


@pytest.mark.usefixtures("any_blocks")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_option(encoding, ending):
    assert contents(parse(CLEAN.replace("\n", ending).encode(encoding), "a.csv")) == contents(parse(CLEAN))


@pytest.mark.usefixtures("any_blocks")
def test_the_header_of_a_joined_file_is_no_edge():
    with pytest.warns(UserWarning, match="line 3 repeats the header"):
        assert parse("\ufefffrom,to\n1,2\n\ufefffrom,to\n2,3\n", "a.csv").ids.tolist() == [1, 2, 3]


def test_the_decimal_mark_of_the_first_rows_holds_to_the_end():
    graph = parse("from\tto\tweight\n1\t2\t0,5\n" + "1\t2\t7\n" * 10**6 + "2\t3\t1.234\n", "a.tsv")
    assert edges(graph) == {(1, 2): 0.5, (2, 3): 1234}


def test_names_that_look_alike_are_reported():
    with pytest.warns(UserWarning, match="'Zoë' is spelled in two Unicode forms"):
        assert parse("from,to\nZoë,Zoe\u0308\n", "a.csv").n == 2


def test_western_windows_text_is_read_with_a_warning():
    with pytest.warns(UserWarning, match="line 2 is not UTF-8.*Zoë.*encoding="):
        assert contents(parse(CLEAN.encode("cp1252"), "a.csv")) == contents(parse(CLEAN))


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("Łódź", "cp1250"), ("東京", "cp932")])
def test_another_code_page_must_be_named(name, encoding):
    content = f"from,to\na,b\na,{name}\n".encode(encoding)
    with pytest.raises(lg.FormatError, match=r"line 3: .*encoding="):
        parse(content, "a.csv")
    assert parse(content, "a.csv", encoding=encoding).ids.tolist() == ["a", "b", name]


@pytest.mark.usefixtures("any_blocks")
def test_a_name_may_hold_quotes_and_line_breaks():
    graph = parse('from,to\n"two\nlines","say ""hi"""\n6\'2",x\n', "a.csv")
    assert edges(graph).keys() == {('say "hi"', "two\nlines"), ("6'2\"", "x")}


@pytest.mark.parametrize(
    ("last", "edge", "weight"), [("7,8,0.5", (7, 8), 0.5), ("7,x,3", ("7", "x"), 3), ("7,07,3", ("07", "7"), 3)]
)
def test_a_float_or_a_name_may_first_appear_a_million_lines_in(last, edge, weight):
    graph = parse("source,target,weight\n" + "1,2,3\n" * 10**6 + last, "a.csv")
    kind = type(edge[0])
    assert edges(graph) == {(kind(1), kind(2)): 3, edge: weight}


@pytest.mark.usefixtures("any_blocks")
def test_large_ids_stay_exact():
    a, b = 2**53 + 1, 2**63 - 1
    assert edges(parse(f"1 2 0.5\n{a} {b} 1\n{a - 1} {b} 2\n")) == {(1, 2): 0.5, (a - 1, b): 2, (a, b): 1}
    assert parse(f"1 2\n2 {2**64}\n").ids.tolist() == ["1", str(2**64), "2"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234,5", 1234.5), ("1.234.567", 1234567), ("−2", -2), ("+2", 2)],
)
def test_grouped_digits_and_signs_are_understood(cell, value):
    assert edges(parse(f"from;to;weight\n1;2;{cell}\n", "a.csv")) == {(1, 2): value}


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("from;to;weight\n1;2;1.234\n", {"decimal": "."}, {(1, 2): 1.234}),
        ("from;to;weight\n1;2;1.234\n", {"decimal": ","}, {(1, 2): 1234}),
        ('from,to,weight\n1,2,"1,234"\n', {"decimal": "."}, {(1, 2): 1234}),
        ("boss,clerk\nann,bob\n", {"header": True}, {("ann", "bob"): None}),
        ("boss,clerk\nann,bob\n", {"header": False}, {("ann", "bob"): None, ("boss", "clerk"): None}),
        ("year,buyer,seller\n2020,1,2\n", {"source": "buyer", "target": "seller"}, {(1, 2): None}),
        ("from,to,day\n1,2,01/02/2024\n", {"dayfirst": True}, {(1, 2): None}),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, expected):
    with pytest.raises(lg.FormatError, match=rf"a\.csv, line \d: .*{next(iter(option))}=.*--"):
        parse(text, "a.csv")
    assert edges(parse(text, "a.csv", **option)) == expected


@pytest.mark.parametrize(
    ("first", "second", "option"),
    [
        ("01/02/2024", "13/02/2024", {}),
        ("02/01/2024", "02/13/2024", {}),
        ("01.02.2024", "02.02.2024", {}),
        ("1 Feb 2024", "2 Feb 2024", {}),
        ("2024/02/01", "", {}),
        ("2024-02-01T01:00:00+01:00", "2024-02-02T00:00:00Z", {}),
        ("01/02/2024", "02/02/2024", {"dayfirst": True}),
        ("02/01/2024", "02/02/2024", {"dayfirst": False}),
    ],
)
def test_dates_are_read_in_the_order_that_their_column_shows(first, second, option):
    graph = parse(f"from,to,day\n1,2,{first}\n2,3,{second}\n", "a.csv", directed=True, **option)
    assert graph.attributes["day"][0] == np.datetime64("2024-02-01")


@pytest.mark.parametrize("text", ["node1,node2\nnode2,node3\n", "u v\nv w\nw u\n", "protein1 protein2\nP1 P2\nP2 P3\n"])
def test_a_first_row_that_fits_both_readings_is_neither_dropped_nor_kept_in_silence(text):
    with pytest.raises(lg.FormatError, match=r"line 1: .*may be a header or an edge"):
        parse(text)
    assert [parse(text, header=header).m for header in (True, False)] == [text.count("\n") - 1, text.count("\n")]


@pytest.mark.parametrize("text", ["u,v\nv1,v2\n", "node1,node2\n1,2\n", "source,target\nsource,a\n", "gene1 gene2\n"])
def test_a_first_row_that_fits_one_reading_needs_no_option(text):
    assert parse(text).m == 1


def test_of_networkx_dicts_only_a_weight_is_read():
    assert edges(parse("0 1 {'weight': np.float64(0.25)}\n1 2 {'weight': 3}\n")) == {(0, 1): 0.25, (1, 2): 3}
    with pytest.raises(lg.FormatError, match=r"line 1: .*from_networkx"):
        parse("0 1 {'weight': 4, 'km': 3}\n0 2 {'weight': 5, 'km': 3}\n")


def test_files_that_only_resemble_lists_of_edges_are_pointed_out():
    with pytest.raises(lg.FormatError, match="multiline"):
        parse("0 1\n1 {'weight': 2}\n1 0\n", "a.adjlist")
    with pytest.raises(lg.FormatError, match="TNTP"):
        parse("<NUMBER OF ZONES> 2\n<END OF METADATA>\n~\ta\tb\t;\n\t1\t2\t;\n")
    with pytest.warns(UserWarning, match="do not state a direction"):
        parse("#-c\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1 2\n1\n2\n", "a.adjlist")
    with pytest.raises(lg.FormatError, match=r"line 1: .*only spaces"):
        parse("1: 2 3\n2: 1\n", "a.adj")
    with pytest.raises(lg.FormatError, match="line 1: a comment"):
        parse("1 2 # hi\n2 3\n")
    assert not parse("# Films directed by Hitchcock\n1 2\n").directed


@pytest.mark.filterwarnings("error")
def test_names_in_adjacency_lists_keep_their_spaces_where_tabs_show_it():
    assert edges(parse("New Town\tOld Town\tOslo\n", "a.adj")) == {
        ("New Town", "Old Town"): None,
        ("New Town", "Oslo"): None,
    }
    assert edges(parse("1\t2 3\n", "a.adj")) == {(1, 2): None, (1, 3): None}
    with pytest.warns(UserWarning, match="line 1.*delimiter='tab'"):
        parse("Oslo\tOld Town\n", "a.adj")
    assert edges(parse("Oslo\tOld Town\n", "a.adj", delimiter="tab")) == {("Oslo", "Old Town"): None}
    assert parse("a\tb c\n", "a.adj", delimiter="space").m == 2
