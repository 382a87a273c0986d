"""Options settle any table, column, unit or bad row; what no option settled draws a warning."""

import io
import json

import networkx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.formats.tabular.columns_read import columns_read

PAIR = "source,target,availability\na,b,0.99\n"
SITES = [{"id": "a", "availability": 0.9}, {"id": "b", "availability": 0.8}]


def analyzed(text, **options):
    return netnines.analyze(io.StringIO(text), **options)


def down(*ups):
    """Of elements in series."""
    up = 1
    for each in ups:
        up *= each
    return pytest.approx(1 - up)


def up_by(per_year, hours=24):
    return 8760 / (8760 + per_year * hours)


def codes(result):
    return [each.code for each in result.remarks if each.level == "warning"]


@pytest.fixture
def book(tmp_path):
    def save(**sheets):
        made = openpyxl.Workbook()
        made.remove(made.active)
        for name, text in sheets.items():
            sheet = made.create_sheet(name)
            for line in text.split():
                sheet.append(line.split(","))
        made.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


@pytest.mark.parametrize(
    ("column", "up"),
    [
        ({"length_m": "L", "failures_per_km_per_year": "N"}, up_by(0.09 * 2)),
        ({"length_ft": "L", "failures_per_100_km_per_month": "N"}, up_by(0.027432 * 0.24)),
        ({"mtbf_years": "N", "mttr_minutes": "L"}, up_by(0.5, 1.5)),
        ({"links.failures_per_month": "N", "mttr_days": "L"}, up_by(24, 2160)),
        ({"unavailability_percent": "N"}, 0.98),
    ],
)
def test_a_name_ends_in_its_unit(column, up):
    text = "source,target,L,N\na,b,90,2\n"
    with columns_read() as found:
        result = analyzed(text, column=column)
    assert (result.unavailability.value, result.warnings) == (down(up), [])
    spelt = {f"{each.table}.{each.name}": each.header for each in found if each.name}
    assert analyzed(text, column=spelt).unavailability == result.unavailability


def test_only_a_unit_in_the_name_overrules_the_header():
    text = "source,target,Run (m)\na,b,900\n"
    for name, km in (("length_km", 0.9), ("length_kilometres", 900)):
        assert analyzed(text, column={name: "Run (m)"}).unavailability.value == down(
            up_by(km / 450)
        )


def test_each_layer_has_its_own_columns_and_sheets(book):
    file = book(Glass="id,from,to,L s,a,b,45000", IP="from,to,L,spans a,b,7,s")
    column = {"over.links.length_m": "L", "links.length_km": "L"}
    result = netnines.analyze(file, sheet={"over": "Glass"}, column=column)
    assert (result.unavailability.value, result.warnings) == (down(up_by(0.1)), [])


def test_failure_data_by_type(book):
    file = book(
        links="from,to,length_km,make,mttr_hours a,b,10,buried, b,c,4,aerial,2",
        nodes="id,class a,hut b, c,",
        Parts="Catalogue part,lambda,r aerial,0.5,6 buried,0.1,20 hut,3,1 spare,9,9",
    )
    assert "data-on-unread-sheet" in codes(netnines.analyze(file))
    column = {
        "links.class": "make",
        "links.failures_per_km_per_year": "lambda",
        "nodes.failures_per_year": "lambda",
        "nodes.mttr_hours": "r",
    }
    result = netnines.analyze(file, sheet={"types": "Parts"}, column=column)
    assert result.unavailability.value == down(up_by(1), up_by(2, 2), up_by(3, 1))
    del column["nodes.mttr_hours"]
    result = netnines.analyze(file, sheet={"types": "Parts"}, column=column)
    assert any("No repair time of the nodes" in each for each in result.warnings)


def test_own_cells_go_before_those_of_the_type(book):
    links, sheet = "from,to,class,availability a,b,x,0.9 b,c,x,", {"types": "Parts"}
    file = book(links=links, Parts="part,failures_per_year x,2")
    assert netnines.analyze(file, sheet=sheet).unavailability.value == down(0.9, up_by(2))
    for parts, cause in (("y,2", "no link or node has a class"), ("x,2 x,3", "twice")):
        with pytest.raises(netnines.InputError, match=cause):
            netnines.analyze(book(links=links, Parts=f"part,fit {parts}"), sheet=sheet)
    with pytest.raises(netnines.InputError, match="no such sheet"):
        analyzed(PAIR, sheet=sheet)


def test_a_map_with_the_latitude_first():
    def line(*vertices):
        return json.dumps({"type": "LineString", "coordinates": vertices})

    swapped = line([-37, 145], [-38, 146])
    with pytest.raises(netnines.InputError, match="latitude comes first"):
        analyzed(swapped)
    result = analyzed(swapped, column={"latitude": "#1", "longitude": "#2"})
    assert result.unavailability == analyzed(line([145, -37], [146, -38])).unavailability


def test_sheets_by_name(book):
    file = book(
        North="from,to,availability a,b,0.99",
        South="from,to,availability b,c,0.98",
        Huts="site,availability a,0.9",
    )
    assert sorted(codes(netnines.analyze(file))) == [
        "data-on-unread-sheet",
        "links-on-other-sheets",
    ]
    result = netnines.analyze(file, sheet={"links": ["North", "south"], "nodes": "Huts"})
    assert (result.unavailability.value, result.warnings) == (down(0.99, 0.98, 0.9), [])
    for source in (file, io.StringIO(PAIR)):
        with pytest.raises(netnines.InputError, match="no such sheet"):
            netnines.analyze(source, sheet={"nodes": "Hats"})


def graphml():
    graph = networkx.Graph()
    graph.add_nodes_from((each["id"], {"availability": each["availability"]}) for each in SITES)
    return "\n".join(networkx.generate_graphml(graph))


@pytest.mark.parametrize(
    "nodes",
    [
        json.dumps(SITES),
        json.dumps({"count": 2, "data": {"results": SITES}}),
        json.dumps({"a": {"availability": 0.9}, "b": {"availability": 0.8}}),
        '<all><hut id="a" availability="0.9"/><hut><id>b</id>'
        "<availability>0.8</availability></hut></all>",
        "LINKS\nfrom to\na b\n\nNODES 2\nid availability\na 0.9\nb 0.8\n",
        graphml(),
    ],
)
def test_a_table_in_any_format(nodes):
    assert analyzed(PAIR, nodes=io.StringIO(nodes)).unavailability.value == down(0.99, 0.9, 0.8)


def test_lists_and_nested_keys_by_name():
    rows = [{"ends": ["a", "b"], "stats": {"ok": 0.99}}]
    text = json.dumps({"plant": {"pipes": rows, "tanks": SITES}})
    column = {"source": "ends.0", "target": "ends.1", "links.availability": "stats.ok"}
    result = analyzed(text, column=column, sheet=["links=pipes", "nodes=tanks"])
    assert (result.unavailability.value, result.warnings) == (down(0.99, 0.9, 0.8), [])


@pytest.mark.parametrize("title", ["", '"Links"\n# as built\n'])
def test_a_table_below_the_links(title):
    text = f"{title}{PAIR}\nSites\nid,availability\na,0.9\n"
    assert analyzed(text).unavailability.value == down(0.99, 0.9)


def test_a_second_list_of_links():
    rows = [{"from": one, "to": other, "availability": 0.99} for one, other in ("ab", "ba")]
    text = json.dumps({"nodes": SITES, "links": rows[:1], "cables": rows[1:]})
    (remark,) = (each for each in analyzed(text).remarks if each.level == "warning")
    assert analyzed(text, **remark.fixes[1]).unavailability.value == down(0.9999, 0.9, 0.8)


def test_columns_by_position(book):
    column = {"source": "#2", "target": "#3", "availability": "#4"}
    for source in (io.StringIO("1 a b 0.9\n2 b c 0.8"), book(Data="1,a,b,0.9 2,b,c,0.8")):
        assert netnines.analyze(source, column=column).unavailability.value == down(0.9, 0.8)


PYNTM = """INTERFACES_TABLE
node_object_name\tremote_node_object_name\tname\tcost\tcapacity
P\tQ\tpq\t50\t9\nQ\tP\tqp\t50\t9\nP\tR\tpr\t1\t1\nR\tP\trp\t1\t1\nR\tQ\trq\t1\t9\nQ\tR\tqr\t1\t9

NODES_TABLE
name\tlon\tlat
P\t500\t-177

DEMANDS_TABLE
source\tdest\ttraffic\tname
P\tQ\t5\tone
"""
REPETITA = """NODES 3\nlabel x y\n2 0.0 0.0\n0 0.0 0.0\n1 0.0 0.0

EDGES 6\nlabel src dest weight bw delay
e0 0 1 50 9 4\ne1 1 0 50 9 4\ne2 0 2 1 1 4\ne3 2 0 1 1 4\ne4 2 1 1 9 4\ne5 1 2 1 9 4
"""


@pytest.mark.parametrize(
    ("text", "demands"), [(PYNTM, None), (REPETITA, "DEMANDS 1\nlabel src dest bw\nd0 0 1 5\n")]
)
def test_stacked_tables_route_by_their_metrics(text, demands):
    """The demand is met only while the short, thin path is down and the direct link is up."""
    demands = demands and io.StringIO(demands)
    result = netnines.traffic(io.StringIO(text), demands=demands, link_availability=0.9)
    assert result.unavailability.value == down(0.9 * (1 - 0.9**2))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(["x,,0.5", "x,y,soon", "x,y,7", "x,y,0.5,9", None]), max_size=6))
def test_skipping_bad_rows_is_deleting_them(rows):
    good = [f"n{at},n{at + 1},0.9" for at in range(rows.count(None))]
    left = iter(good)
    text = "\n".join(["source,target,availability", "hub,n0,0.9", *(r or next(left) for r in rows)])
    result = analyzed(text, skip_bad_rows=True)
    assert result.unavailability.value == down(0.9 ** (len(good) + 1))
    assert {*codes(result)} == ({"bad-rows-skipped"} if any(rows) else set())


def test_a_link_to_no_node_is_a_bad_row():
    links = [{"source": "a", "target": end, "availability": 0.99} for end in "bz"]
    text = json.dumps({"nodes": SITES, "links": links})
    with pytest.raises(netnines.InputError) as refusal:
        analyzed(text)
    assert analyzed(text, **refusal.value.fixes[0]).unavailability.value == down(0.99, 0.9, 0.8)


@pytest.mark.parametrize("header", ["Current MTBF", "Failure level", "Cost of outages", "Zahl"])
def test_no_word_of_a_header_vetoes_a_warning(header):
    text = f"source,target,km,{header}\na,b,45,500\n"
    assert [header in each for each in analyzed(text).warnings] == [True]
    assert not analyzed(text, strict=True, accept=["unread-failure-data"]).warnings
    with pytest.raises(netnines.InputError, match=header):
        analyzed(text, strict=True)


def test_a_warning_waits_for_its_default():
    text = "source,target,length,weight\na,b,45,500\n"
    assert not analyzed(text, link_availability=0.9).warnings
    assert sorted(codes(analyzed(text))) == ["guessed-length-unit", "unread-failure-data"]


@pytest.mark.parametrize(
    ("header", "warns"), [("Risk zone", True), ("LAG member", True), ("Asterisk", False)]
)
def test_whole_words_change_the_model(header, warns):
    result = analyzed(f"source,target,availability,{header}\na,b,0.9,north\n")
    assert codes(result) == (["unread-model-column"] if warns else [])


@pytest.mark.parametrize(("km", "counted"), [(0.04, 0.04), (0, 1)])
def test_only_a_length_of_zero_is_raised(km, counted):
    result = analyzed(f"source,target,length_km\na,b,{km}\n")
    assert result.unavailability.value == down(up_by(counted / 450))


def test_a_count_makes_a_row_so_many_links():
    text = "source,target,availability,cables\na,b,0.9,3\nb,c,0.8,1\n"
    assert codes(analyzed(text)) == ["unread-model-column"]
    text += "a,c,0.5,0\n"
    result = analyzed(text, column={"parallel_links": "cables"})
    assert result.unavailability.value == down(1 - 0.1**3, 0.8)
    assert not codes(result)
    with pytest.raises(netnines.InputError, match="not a whole number"):
        analyzed(text.replace(",3", ",1.5"), column={"parallel_links": "cables"})


def test_a_default_that_replaces_lengths_for_want_of_a_few_is_a_warning():
    text = "source,target,length_km\na,b,5\nb,c,\n"
    assert codes(analyzed(text, link_availability=0.9)) == ["lengths-passed-over"]
    assert not codes(analyzed(text.replace("c,", "c,7"), link_availability=0.9))


@pytest.mark.parametrize("target", ["peers", "peers.name", None])
def test_nodes_may_list_their_neighbours(target):
    peers = {"a": ["b"], "b": ["a", "c"], "c": ["b", "d"], "d": ["c"]}
    if target == "peers.name":
        peers = {node: [{"name": name} for name in names] for node, names in peers.items()}
    top = {"nodes": {node: {"peers": peers[node], "availability": 0.8} for node in peers}}
    column = {"source": "id", "target": target} if target else {}
    result = analyzed(json.dumps(top if target else peers), column=column, link_availability=0.9)
    assert result.unavailability.value == down(0.9**3, 0.8**4 if target else 1)
    assert not codes(result)


@pytest.mark.parametrize("as_json", [False, True])
def test_ends_that_no_two_links_share_are_ports(as_json):
    def read(links):
        rows = "\n".join(map(",".join, [("source", "target"), *links]))
        return analyzed(json.dumps({"links": links}) if as_json else rows, link_availability=0.9)

    ports = read([("h1", "s1-p1"), ("s1-p2", "s2-p1"), ("s2-p2", "h2")])
    assert (ports.unavailability.value, codes(ports)) == (down(0.9**3), ["ports-or-devices"])
    routers = read([("lon-p1", "par-p1"), ("par-p1", "ams-p1"), ("ams-p1", "lon-p2")])
    assert (routers.unavailability.value, codes(routers)) == (down(0.9**3), [])


def test_twins_may_differ_in_the_last_digits_of_their_lengths():
    rows = [f"{a},{b},0.3\n{b},{a},{0.1 + 0.2}" for a, b in ("ab", "bc", "cd")]
    result = analyzed("\n".join(["source,target,length_km", *rows]))
    assert result.unavailability.value == down(up_by(0.3 / 450) ** 3)


def test_a_further_file_may_have_links_that_share_no_end():
    lines = "source,target\na_kv150,b_kv150\nb_kv150,c_kv150\n"
    ends = [(f"{site}_kv150", f"{other}_kv70") for site, other in ("ab", "bc", "ca")]
    more = "\n".join(map(",".join, [("source", "target"), *ends]))
    result = analyzed(lines, links=[io.StringIO(more)], link_availability=0.9)
    assert (result.unavailability.value, codes(result)) == (down(0.9**5), [])
