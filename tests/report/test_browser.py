"""The page in headless Chromium."""

import csv
import re
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest

import netnines

HOSTILE = "</script><img src=x onerror=alert(1)>"
SOURCES = ["--source", "Paris", "--source", HOSTILE]
EXAMPLES = Path(__file__).parents[2] / "examples"
MINUTES_IN = {"seconds": 1 / 60, "minutes": 1, "hours": 60, "days": 1440, "years": 525600}


def renamed(source, target):
    rows = list(csv.reader(source.read_text().splitlines()))
    with target.open("w", newline="") as stream:
        csv.writer(stream).writerows([c.replace("Palermo", HOSTILE) for c in row] for row in rows)
    return target


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    return [renamed(EXAMPLES / "europe" / x, folder / x) for x in ("links.csv", "nodes.csv")]


@pytest.fixture(scope="module")
def result(files):
    return netnines.report(
        netnines.read(files[0], nodes=files[1]),
        output=files[0].with_name("page.html"),
        title=HOSTILE,
        source=["Paris", HOSTILE],
        routes=[
            {"capacity": 3, "path": ["Athens", HOSTILE, "Rome"]},
            {"capacity": 1, "path": ["Athens", "Zagreb", "Rome"]},
        ],
        suggest=4,
        budget=1000,
        count=2,
        policy="highest-rate",
        simulate=200,
    )


@pytest.fixture(scope="module")
def shared_page(result, open_page):
    return open_page(Path(result.output))


@pytest.fixture
def page(shared_page):
    yield shared_page
    shared_page.evaluate("select(null, null); map.zoom(0); scrollTo(0, 0)")
    assert shared_page.faults == []


def assert_shows(text, value):
    """The text is the value, rounded at its last digit; times are compared in minutes."""
    if text == "none":
        assert value == 0
        return
    digits, percent, unit = re.fullmatch(r"([\d.,e-]+)(%?) ?(\w*)", text).groups()
    shown = Decimal(digits.replace(",", ""))
    value *= 100 if percent else 1 / MINUTES_IN[unit] if unit else 1
    last = shown.as_tuple().exponent
    if shown >= 1000:  # zeros after the third digit only hold a place
        last = max(last, min(shown.normalize().as_tuple().exponent, shown.adjusted() - 2))
    assert abs(float(shown) - value) <= 0.5001 * 10**last, (text, value)
    assert float(shown) == pytest.approx(value, rel=0.006)


def rows_of(page, table, everything=False):
    more = page.locator(f"#table-{table} .more button")
    while everything and more.is_visible():
        more.click()
    return page.locator(f"#table-{table} tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.firstChild?.data ?? ''))"
    )


def minutes_in(page, table, header):
    """How many minutes the unit in a column's heading has."""
    text = page.locator(f"#table-{table} th", has_text=header).inner_text()
    return MINUTES_IN[re.search(r"\((\w+)\)", text)[1]]


def middle_of(page, link):
    """Where a link's middle is on the screen, by Plotly's own axes."""
    return page.evaluate(
        """name => {
            const [x0, y0, x1, y1] = data.map.links.find(link => link.name === name).lines[0];
            const holder = document.getElementById("map"), box = holder.getBoundingClientRect();
            const {xaxis, yaxis} = holder._fullLayout;
            return [box.left + xaxis.l2p((x0 + x1) / 2), box.top + yaxis.l2p((y0 + y1) / 2)];
        }""",
        link,
    )


def highlighted(page):
    return sorted(page.evaluate("map.chosen.map(thing => thing.name)"))


def view_of(page):
    return page.evaluate("[...document.getElementById('map')._fullLayout.xaxis.range]")


def test_the_headline_equals_the_json_of_analyze(page, files, cli):
    expected = cli("analyze", files[0], "--nodes", files[1], *SOURCES, "--json").json
    for field in ("availability", "downtime_minutes_per_year", "outages_per_year"):
        figure = page.locator(f"#{field} .figure")
        assert_shows(figure.inner_text(), expected[field]["value"])
        assert float(figure.get_attribute("data-value")) == expected[field]["value"]
    said = page.locator("#assumptions li").all_inner_texts()
    without_flags = [re.sub(r" \(--[a-z-]+\)", "", each) for each in expected["assumptions"]]
    assert [each for each in said if not each.startswith("For ")] == without_flags
    assert expected["guarantee"] in page.inner_text("#guarantee").lower()


def test_weak_points_and_cuts_equal_the_json_of_weakpoints(page, files, cli):
    expected = cli("weakpoints", files[0], "--nodes", files[1], *SOURCES, "--json").json
    rows = {name: cells for name, *cells in rows_of(page, "elements", everything=True)}
    assert len(rows) == len(expected["elements"]) == 57
    unit = minutes_in(page, "elements", "Saved a year")
    for point in expected["elements"]:
        share, outages, saved, birnbaum, if_down, if_perfect = rows[point["id"]]
        assert_shows(share, point["criticality"])
        assert_shows(saved, point["downtime_saved_minutes_per_year"] / unit)
        assert_shows(outages, point["outage_share"])
        assert_shows(if_down, point["risk_achievement_worth"])
        assert_shows(if_perfect, point["risk_reduction_worth"])
        assert_shows(birnbaum, point["birnbaum"])
    for (names, chance, *_), cut in zip(rows_of(page, "cuts"), expected["cuts"], strict=True):
        assert names.split(" + ") == cut["elements"]
        assert_shows(chance, cut["probability"])


def test_the_optional_sections_equal_the_json(page, result):
    expected = result.to_dict()
    sites = rows_of(page, "sites", everything=True)
    for row, site in zip(sites, expected["sites"]["sites"], strict=True):
        assert row[0] == site["id"]
        assert_shows(row[1], site["unavailability"]["value"])
    levels = expected["capacity"]["distribution"]
    for row, level in zip(rows_of(page, "distribution"), levels, strict=True):
        assert_shows(row[0], level["capacity"])
        assert_shows(row[3], level["unavailability"]["value"])
    design = expected["by_customer"]["design"]
    front = sorted(design["front"] + design["alternatives"], key=lambda point: point["cost"])
    unit = minutes_in(page, "front", "Down a year")
    for row, point in zip(rows_of(page, "front", everything=True), front, strict=True):
        assert_shows(row[1], point["cost"])
        assert_shows(row[3], point["downtime_minutes_per_year"]["value"] / unit)

    def drawn(chart, trace):
        return page.evaluate(f"document.getElementById('chart-{chart}').data[{trace}].y")

    assert drawn("capacity", 1) == [level["unavailability"]["value"] for level in levels[-2::-1]]
    assert drawn("design", 0) == [point["downtime_minutes_per_year"]["value"] for point in front]
    assert drawn("spares", 1) == expected["spares"]["survival"]["connected"]
    for chart in ("capacity", "design", "spares"):
        assert page.locator(f"#chart-{chart} path.js-line").count()


def test_sorting_goes_by_value_and_not_by_text(page, result):
    by_value = {point.id: point.birnbaum for point in result.by_customer.weakpoints.elements}
    header = page.locator("#table-elements th", has_text="Birnbaum")
    for descending in (True, False):
        header.click()
        values = [by_value[row[0]] for row in rows_of(page, "elements", everything=True)]
        assert values == sorted(by_value.values(), reverse=descending)
    page.locator("#table-elements th").first.click()
    names = [row[0] for row in rows_of(page, "elements") if HOSTILE not in row[0]]
    assert names == sorted(names)


def test_finding_narrows_the_table(page):
    page.fill("#table-elements input", "lisbon")
    found = sorted(row[0] for row in rows_of(page, "elements"))
    page.fill("#table-elements input", "")
    assert found == ["Lisbon-London", "Lisbon-Madrid", "Lisbon-Seville"]


def test_a_row_selects_its_links_on_the_map(page, result):
    row = page.locator("#table-cuts tbody tr").nth(1)
    row.click()
    assert highlighted(page) == sorted(result.by_customer.weakpoints.cuts[1].elements)
    assert page.locator("#map path.js-line[style*='stroke-width: 14px']").count()
    row.press("Enter")
    assert highlighted(page) == []
    page.locator("#table-front tr", has_text="recommended").click()
    assert highlighted(page) == sorted(result.by_customer.design.front[0].links)


def test_pointing_at_a_link_describes_it_and_clicking_selects_its_row(page, result):
    point = next(
        each for each in result.by_customer.weakpoints.elements if each.id == "Lisbon-London"
    )
    page.mouse.move(*middle_of(page, point.id))
    name, share, _ = page.locator("#tip > *").all_inner_texts()
    assert name == point.id
    assert_shows(share.removeprefix("Of downtime: "), point.criticality)
    page.mouse.click(*middle_of(page, point.id))
    assert page.inner_text("#table-elements tr[aria-current] td") == point.id


def test_links_are_drawn_in_the_shade_of_their_share(page, result):
    drawing = page.evaluate("data.map")
    shares = {point.id: 100 * point.criticality for point in result.by_customer.weakpoints.elements}
    for link in drawing["links"]:
        label = drawing["shades"][link["shade"]]["label"]
        ends = [float(number) for number in re.findall(r"[\d.]+", label)]
        if link["name"] not in shares:
            assert label == "could be built"
        else:
            low, high = [0, *ends] if "under" in label else [*ends, 100][:2]
            assert low <= shares[link["name"]] < high
    segments = page.evaluate(
        """document.getElementById("map").data.slice(3).filter(trace => trace.mode === "lines")
            .flatMap(({x}) => x.filter((at, i) => i && at !== null && x[i - 1] !== null)).length"""
    )
    assert segments == len(drawing["links"]) == 57 + 4


def test_the_map_zooms_and_pans(page):
    left, right = view_of(page)
    page.click("#zoom-in")
    near_left, near_right = view_of(page)
    assert near_right - near_left == pytest.approx((right - left) / 2)
    box = page.locator("#map").bounding_box()
    x, y = box["x"] + 200, box["y"] + 200
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 100, y, steps=3)
    page.mouse.up()
    page.evaluate("new Promise(requestAnimationFrame)")
    moved = (near_left - view_of(page)[0]) / (near_right - near_left) * box["width"]
    assert moved == pytest.approx(100, abs=2)
    assert highlighted(page) == []
    page.click("#zoom-reset")
    assert view_of(page) == pytest.approx([left, right])


def test_a_hostile_name_stays_text(page):
    link = f"Athens-{HOSTILE}"
    page.mouse.click(*middle_of(page, link))
    assert page.inner_text("#table-elements tr[aria-current] td") == link
    assert page.inner_text("#tip b") == link
    assert page.inner_text("#selected") == f"Selected: {link}"
    assert page.inner_text("h1") == HOSTILE
    assert HOSTILE in page.inner_text(".summary")
    assert f"{HOSTILE[:23]}…" in page.locator("#map text").all_text_contents()
    assert page.locator("img").count() == 0


def test_it_fits_a_phone_and_prints(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.wait_for_selector("#map svg[width='330']", state="attached")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.set_viewport_size({"width": 1366, "height": 1200})
    page.wait_for_selector("#map svg[width='330']", state="detached")
    page.emulate_media(media="print")
    assert not page.is_visible("#zoom-in")
    drawing, frame = (page.locator(x).first.bounding_box() for x in ("#map svg", "#map"))
    page.emulate_media(media="screen")
    assert drawing == pytest.approx(frame, abs=1)


def test_the_keyboard_reaches_a_section_sorts_it_and_selects_a_row(page, result):
    page.locator("nav a", has_text="Likeliest cuts").press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.get_attribute("#table-cuts th", "aria-sort") == "ascending"
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.get_attribute("#table-cuts th >> nth=1", "aria-sort") == "descending"
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert highlighted(page) == sorted(result.by_customer.weakpoints.cuts[0].elements)


def test_without_scripts_the_figures_are_still_there(result, open_page):
    page = open_page(Path(result.output), java_script_enabled=False)
    assert_shows(page.inner_text("#availability .figure"), result.by_customer.availability.value)
    assert page.inner_text("#table-elements td") == result.by_customer.weakpoints.elements[0].id


def test_a_notebook_shows_a_directed_network_with_a_shared_risk(tmp_path, open_page):
    graph = nx.MultiDiGraph(groups=[{"id": "duct", "unavailability": 0.5}])
    graph.add_edges_from([("<b>a</b>", "b"), ("<b>a</b>", "b")], groups="duct")
    graph.add_edges_from([("b", "$c$"), ("$c$", "b")])
    result = netnines.report(graph, link_availability=0.9, terminals=["<b>a</b>", "$c$"])
    (tmp_path / "notebook.html").write_text(result._repr_html_(), encoding="utf-8")
    page = open_page(tmp_path / "notebook.html")
    frame = page.frames[1]
    frame.locator("#table-elements tr", has_text="shared risk duct").dispatch_event("click")
    assert highlighted(frame) == ["<b>a</b>-b", "<b>a</b>-b#2"]
    assert sorted(frame.locator("#map text").all_text_contents()) == ["$c$", "<b>a</b>", "b"]
    assert page.faults == []


def test_the_scale_bar_measures_the_distance_between_two_sites(open_page, tmp_path):
    graph = nx.path_graph(3)
    for node, longitude in enumerate((10, 10.5, 11)):
        graph.nodes[node].update(latitude=60, longitude=longitude)
    netnines.report(graph, output=tmp_path / "page.html")
    page = open_page(tmp_path / "page.html")
    text, share_of_the_network = page.evaluate(
        """() => {
          const { shapes: [bar], annotations: [label], xaxis: { range } } = map.holder.layout;
          return [label.text, ((bar.x1 - bar.x0) * (range[1] - range[0])) / map.data.width];
        }"""
    )
    # A degree of longitude is 55.6 km at 60 degrees north.
    assert float(text.removesuffix(" km")) == pytest.approx(55.6 * share_of_the_network, rel=0.01)


def test_what_to_build_is_on_a_phones_first_screen(open_page, tmp_path):
    netnines.report(EXAMPLES / "isp" / "study.toml", output=tmp_path / "page.html")
    page = open_page(tmp_path / "page.html", viewport={"width": 390, "height": 740})
    box = page.locator("#advice").bounding_box()
    assert box["y"] + box["height"] < 740
