"""What the remarks of tables hold beside their words, and the values that stay data."""

import datetime
import io
import pickle

import networkx as nx
import pytest

import netnines


def read(text, **options):
    return netnines.read(io.StringIO(text), **options)


def coded(network, code):
    return [each for each in network.remarks if each.code == code]


def test_no_warning_is_dropped_for_being_one_of_many():
    headers = [f"Restore {letter} (min)" for letter in "DEFGHIJ"]
    network = read(f"source,target,{','.join(headers)}\na,b{',30' * 7}")
    offered = [each.fixes[0] for each in coded(network, "unread-failure-data")]
    assert offered == [{"column": {"mttr_hours": header}} for header in headers]


def test_all_look_alike_names_are_counted():
    (said,) = read("source,target\n" + "".join(f"é{n},e{n}\n" for n in range(9))).warnings
    assert "'é0' and 'e0'" in said and "'é3' and 'e3' and 5 more" in said


def test_a_remark_has_its_file_and_line(save):
    file = save("Title\nsource,target,availability,colour\na,b,0.9,red\nb,c,0,red")
    places = {each.code: (each.file, each.line) for each in netnines.read(file).remarks}
    assert places == {"unread-columns": (str(file), 2), "never-up": (str(file), 4)}


def test_skipping_a_column_of_the_links_spares_that_of_the_nodes():
    links = "source,target,availability\na,b,good"
    nodes = [{"id": "a", "availability": 0.9}]
    with pytest.raises(netnines.InputError) as raised:
        read(links, nodes=nodes)
    (fix,) = raised.value.fixes
    assert read(links, nodes=nodes, **fix).nodes[0].failure.availability == 0.9


def test_the_date_is_named_only_where_it_was_used():
    before = datetime.date.today()
    (remark,) = coded(read("source,target,status\na,b,Live 2001"), "judged-by-date")
    assert any(str(day) in remark.message for day in (before, datetime.date.today()))
    assert not read("source,target,status\na,b,live\na,c,Planned 2001").remarks


@pytest.mark.parametrize("ends", [("a", "b"), ("Trinidad and Tobago", "Bosnia and Herzegovina")])
def test_two_capacities_survive_copying_and_writing(ends, tmp_path):
    one, other = ends
    network = read(f"from,to,availability,capacity\n{one},{other},0.9,10G\n{other},{one},0.9,2G")
    netnines.convert(network, tmp_path / "out.csv")
    graph = network.to_networkx()
    nx.write_graphml(graph, io.BytesIO())
    for copy in (pickle.loads(pickle.dumps(network)), tmp_path / "out.csv", graph):
        for way, down in ((ends, 0.1), (ends[::-1], 1)):
            result = netnines.traffic(copy, demands={way: "6G"})
            assert result.unavailability.value == pytest.approx(down)
