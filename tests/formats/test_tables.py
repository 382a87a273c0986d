"""Tables as they are saved and typed give the clean file's result, or say why not."""

import gzip
import io

import pytest

import netnines

CLEAN = "source,target,availability,length_km\nKöln,Bonn,0.9995,1234.5\nBonn,Trier,0.99,80\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def header(names):
    return CLEAN.replace("source,target,availability,length_km", names)


SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "decomposed": CLEAN.replace("ö", "o\u0308"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": SEMICOLONS,
    "separator line": "sep=;\n" + SEMICOLONS,
    "thousands point": SEMICOLONS.replace("1234", "1.234"),
    "thousands comma": CLEAN.replace("1234.5", '"1,234.5"'),
    "percent": CLEAN.replace("0.9995", "99.95%"),
    "percent header": header("source,target,Availability (%),km").replace("0.99", "99.", 2),
    "bare percentages": CLEAN.replace("0.99", "99."),
    "unit in a cell": CLEAN.replace("80", "80000 m"),
    "row of units": header("from,to,availability,length\n,,-,km"),
    "title": "Links from A to B, 2024\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "stray spaces": CLEAN.replace(",", " ,\u00a0"),
    "comment": CLEAN + "# Bonn,Mainz,0.9,1\n",
    "total": CLEAN + "Total,,,1314.5\n",
    "repeated header": CLEAN.replace("Bonn,T", "source,target,availability,length_km\nBonn,T"),
    "from and to": header("FROM,To,Avail,Distance"),
    "ends": header("A End,Z-End,AVAILABILITY,Length (km)"),
    "buses": header("bus0,bus1,availability,length"),
    "provenance": "Source," + header("From,To,availability,km").replace("\n", "\nsurvey,", 2),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_variant_reads_as_the_clean_file(load, content):
    study = load(content)
    assert [link.id for link in study.network.links] == ["Köln-Bonn", "Bonn-Trier"]
    assert [link.length_km for link in study.network.links] == [1234.5, 80]
    assert study.system.failures[:2] == ((0.9995, 0.0005, None), (0.99, 0.01, None))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["東京", "大阪"], "cp932"),
        (["札幌", "ソウル"], "cp932"),
        (["東京", "名古屋"], "euc_jp"),
        (["São Paulo", "Besançon"], "cp1252"),
        (["Москва", "Новосибирск"], "cp1251"),
    ],
)
def test_a_guessed_code_page_is_an_assumption(load, names, encoding):
    study = load(f"source,target,availability\n{','.join(names)},0.9\n".encode(encoding))
    assert [node.id for node in study.network.nodes] == names
    assert any("--encoding" in each.message for each in study.remarks)


def test_a_named_encoding_decides(load):
    study = load("from,to,km\nŁódź,Płock,9\n".encode("cp1250"), encoding="cp1250")
    assert study.network.links[0].id == "Łódź-Płock"


REFUSED = [
    ('source,target,length_km\na,b,"1,234"\n', "line 2", "1234 or 1.234", "decimal=','"),
    ("source;target;length_km\na;b;1.234\n", "line 2", "decimal=','"),
    ("source,target,availability\na,b,99.9\nb,c,0.999\n", "line 2", "mixed"),
    ("source,target,availability,unavailability\na,b,0.999,0.002\n", "line 2", "contradict"),
    ("source,target,availability,mtbf,mttr\na,b,0.999,100,4\n", "line 2", "contradict"),
    ("source,target,mtbf_hours,fit\na,b,1000,5\n", "line 2", "contradict"),
    ("source,target,length,distance\na,b,10,20\n", "contradict", "column={"),
    ("source,target,availability,availability\na,b,0.9,0.8\n", "contradict"),
    ("source,target,km\nBerlin,b,1\nb,berlin,1\n", "line 3", "'berlin' and 'Berlin'"),
    ("source,target,km\n1,2,1\n2.0,3,1\n", "line 3", "one node or two"),
    ("source,target,availability\na,b,1.5\n", "line 2", "not a probability"),
    ("source,target,unavailability\na,b,-0.1\n", "line 2", "not a probability"),
    ("source,target,availability\na,b,NaN\n", "line 2", "not a number"),
    ("source,target,length_km\na,b,-5\n", "line 2", "negative"),
    ("source,target,length_km\na,b,1e999\n", "line 2", "too large"),
    ("source,target,mtbf_hours\na,b,0\n", "line 2", "positive"),
    ("source,target,availability,mttr_hours\na,b,0.9,0\n", "line 2", "no time"),
    ("source,target,availability\na,b,0.9\nb,c,\n", "line 3", "b-c", "link_availability"),
    ("source,target,length_km\na,b,9\nb,c,\n", "line 3", "no length"),
    ("source,target,availability\na,b,0,999\n", "line 2", "4 cells"),
    ('source,target,km\na,"b,1\nb,c,1\n', "line 2", "quote"),
    ('source,target,km\na,"b,1\nb,c",1\n', "line 2", "quote"),
    ("source,target,km\na,,1\n", "line 2", "target is empty"),
    ("id,source,target,km\nx,a,b,1\nx,b,c,1\n", "line 3", "twice"),
    ("source,target,km,directed\na,b,1,maybe\n", "line 2", "yes or no"),
    ("source,target,km,availabilty\na,b,1,0.9\n", "{'availability': 'availabilty'}"),
    ("source,target,km,failure rate\na,b,1,0.9\n", "'failures_per_year': 'failure rate'"),
    ("source,target,km,groups\na,b,1,duct\n", "line 2", "'duct'", "groups="),
    ("here,there,km\na,b,1\n", "line 1", "column={'source': "),
    ("source,target\n", "no links"),
    ("", "empty"),
    ("from,to,km\nKöln,Münster,1\nZürich,Köln,2\n".encode() + b"\xff,b,1", "line 4", "utf-8"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
]


@pytest.mark.parametrize(("content", "words"), [(each[0], each[1:]) for each in REFUSED])
def test_a_refusal_names_the_place_the_cause_and_the_remedy(refusal, content, words):
    message = refusal(content)
    assert all(word in message for word in ("net.csv", *words)), message


@pytest.mark.parametrize(("mark", "length"), [(".", 1234), (",", 1.234)])
def test_the_decimal_option_settles_an_ambiguous_number(load, mark, length):
    study = load('source,target,length_km\na,b,"1,234"\n', decimal=mark)
    assert study.network.links[0].length_km == length


def test_other_numbers_settle_it_with_an_assumption(load):
    study = load("source;target;length_km\na;b;1.234\nb;c;7,5\n")
    assert study.network.links[0].length_km == 1234
    assert "thousands" in study.remarks[0].message


def test_units_in_headers_are_converted(load):
    study = load("from,to,Length (miles),MTBF (years),MTTR [days]\na,b,100,2,0.5\n")
    assert study.network.links[0].length_km == pytest.approx(160.9344)
    assert study.system.failures[0].down == pytest.approx(12 / (17520 + 12))


def test_a_length_with_no_unit_is_an_assumption(load):
    assert "km was taken" in load("UID,From Bus,To Bus,Length\nA1,1,2,3\n").remarks[0].message


@pytest.mark.parametrize(
    "column", [{"source": "P", "target": "Q", "fit": "Rate"}, ["source=p", "target=Q", "fit=Rate"]]
)
def test_columns_can_be_named(load, column):
    study = load("Q,P,Rate\na,b,1000\n", column=column)
    assert (study.network.links[0].id, study.system.failures[0].rate) == ("b-a", 1e-6)


def test_a_named_column_must_exist_and_an_empty_name_skips_one(load, refusal):
    assert "Did you mean 'Span'" in refusal("from,to,Span\na,b,1\n", column=["length_km=Spam"])
    assert "not a field" in refusal(CLEAN, column=["lenght=Span"])
    assert load(CLEAN, column=["availability="]).network.links[0].failure is None


def test_a_rounded_copy_of_the_same_fact_is_accepted(load):
    study = load("source,target,availability,mtbf_hours,mttr_hours\na,b,0.99973,8760,2.4\n")
    assert study.system.failures[0].down == pytest.approx(2.4 / 8762.4, rel=1e-14)


def test_parallel_links_are_kept_and_self_loops_dropped(load):
    study = load("source,target,km\na,b,1\na,b,1\nb,b,1\n")
    assert [link.id for link in study.network.links] == ["a-b", "a-b#2"]
    assert "self-loop" in study.remarks[0].message


TWINS = "source,target,km\na,b,1\nb,c,2\nc,a,3\nb,a,1\nc,b,2\na,c,3\n"


def test_links_listed_in_each_direction_are_one(load, refusal):
    assert len(load(TWINS).network.links) == 3
    assert "--keep-twins" in load(TWINS).remarks[0].message
    assert len(load(TWINS, keep_twins=True).network.links) == 6
    assert len(load(TWINS + "c,d,1\n").network.links) == 4
    assert "keep_twins=True" in refusal(TWINS.replace("a,c,3", "a,c,4"))


def test_node_and_group_tables(load):
    study = load(
        "source,target,km,groups\n1,Ulm,5,duct|power\n2,3,5,none\n",
        nodes="Sites\nBus ID,Bus Name,MTBF,groups\n1,Hof,976,power\n2,Ulm,,\n9,,,\n",
        groups="id,unavailability\nduct,0.1\npower,0.2\n",
    )
    assert study.element_ids == ["1-2", "2-3", "1", "2", "9", "3", "duct", "power"]
    assert study.system.groups_of[:3] == ((6, 7), (), (7,))
    assert [failure.down for failure in study.system.failures[2:]] == pytest.approx(
        [0.024, 0, 0, 0, 0.1, 0.2]
    )
    assert any("on no link: 9" in each.message for each in study.remarks)


def test_faults_in_node_and_group_tables(refusal):
    links = "source,target,km,groups\na,b,5,duct\n"
    assert "Did you mean 'ducts'" in refusal(links, groups="id,fit\nducts,1\n")
    assert "nodes.csv, line 2" in refusal(links, nodes="id,lat,lon\na,120,40\n")
    assert "longitude is missing" in refusal(links, nodes="id,lat,lon\na,12,\n")
    assert "twice" in refusal(links, nodes="id\na\na\n")


def test_a_node_table_tells_names_apart(load):
    assert len(load("source,target,km\na,A,1\n", nodes="id\na\nA\n").network.nodes) == 2


EDGE_LISTS = {
    "1 2\n2 3\n": ["1-2", "2-3"],
    "a b\nb c\n": ["a-b", "b-c"],
    "a,b\nc,d\n": ["a-b", "c-d"],
    "s a\na b\nb t\n": ["s-a", "a-b", "b-t"],
    "source x\nsource target\n": ["source-x", "source-target"],
    "# links from here to there\nu v # first\n\nv w\n": ["u-v", "v-w"],
    "# FromNodeId\tToNodeId\n0\t1\n": ["0-1"],
    "New York\tBoston\t0.9\n": ["New York-Boston"],
    '"New York" Boston 0.9\n': ["New York-Boston"],
    "source target 0.9\ntarget x 0.9\n": ["source-target", "target-x"],
    "# u v p\na b 0.9\n": ["a-b"],
    "0 1 {}\n1 2 {'id': 'x', 'weight': 3}\n": ["0-1", "x"],
}


@pytest.mark.parametrize(("content", "ids"), EDGE_LISTS.items())
def test_edge_lists(load, content, ids):
    assert [link.id for link in load(content, "net", link_availability=0.5).network.links] == ids


def test_an_edge_lists_third_item_is_an_availability_and_nothing_else(load, refusal):
    assert load("a b 0,9\nb c 1\n").system.failures[:2] == ((0.9, 0.1, None), (1, 0, 0))
    assert "line 1" in refusal("a b 75\nb c 80\n")
    assert "line 2" in refusal("a b\nb c 0.9 7\n")


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert netnines.read("-").links[0].id == "Köln-Bonn"


def test_a_missing_file_offers_its_neighbour(save):
    path = save(CLEAN, "links.csv")
    with pytest.raises(netnines.InputError, match=r"no such file.*links\.csv"):
        netnines.read(path.with_name("link.csv"))
    with pytest.raises(netnines.InputError, match="folder"):
        netnines.read(path.parent)
