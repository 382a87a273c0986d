"""The app in headless Chromium."""

import csv
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from netnines.app.server import running
from netnines.app.workspace import Workspace

EXAMPLES = Path(__file__).parents[2] / "examples"
MARKUP = "<img src=x onerror=alert(1)></script>"
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
# Where the middle of a link, or a site, is on the screen, by Plotly's own axes.
PLACE = """async (mark) => {
  const { links, nodes } = await (await fetch("drawing")).json();
  const thing = [...links, ...nodes].find((each) => each.mark === mark);
  const [x0, y0, x1, y1] = thing.lines?.[0] ?? [...thing.at, ...thing.at];
  const map = document.getElementById("map");
  const [{ xaxis, yaxis }, box] = [map._fullLayout, map.getBoundingClientRect()];
  return [box.left + xaxis.l2p((x0 + x1) / 2), box.top + yaxis.l2p((y0 + y1) / 2)];
}"""


@pytest.fixture
def visit(browser):
    """Opens an address. No error, dialog or request to another place may follow."""
    pages, faults = [], []

    def opened(address, width=1366):
        pages.append(page := browser.new_page(viewport={"width": width, "height": 900}))
        own = f"http://{urlsplit(address).netloc}/"
        page.set_default_timeout(60_000)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("dialog", lambda dialog: (faults.append("a dialog"), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.goto(address)
        return settled(page)

    yield opened
    for page in pages:
        page.close()
    assert faults == []


def settled(page):
    page.wait_for_selector("body:not([data-working])", state="attached")
    return page


def drop(page, file):
    page.evaluate(DROP, [file.name, list(file.read_bytes())])
    settled(page)


def press(page, selector):
    page.click(selector)
    settled(page)


def click_on_map(page, mark, then):
    page.mouse.click(*page.evaluate(PLACE, mark))
    page.wait_for_selector(then)
    settled(page)


def figures(page):
    return page.locator("#figures tbody tr").evaluate_all(
        "rows => Object.fromEntries("
        "rows.map(row => [row.dataset.field, [...row.cells].map(cell => cell.textContent)]))"
    )


def command(page):
    return page.text_content("#command code")


def download(page, selector, folder):
    with page.expect_download() as started:
        page.click(selector)
    started.value.save_as(file := folder / started.value.suggested_filename)
    return file


def test_a_workbook_from_drop_to_download(serve, visit, workbook, rerun, assert_figures, tmp_path):
    page = visit(serve())
    drop(page, workbook)
    assert "5 sites, 5 links, 1 shared risk" in page.inner_text("#size")
    assert "--" not in page.inner_text("body")
    guessed = figures(page)
    page.locator(".unread", has_text="Stretch").locator("select").select_option("links.length_km")
    assert figures(settled(page)) != guessed
    assert_figures(figures(page), rerun(command(page)))

    press(page, "#tab-what-if")
    page.click("#choose-source")
    click_on_map(page, "node:Hub", then=".chip")
    click_on_map(page, "link:east", then="#selection h2:has-text('east')")
    page.dblclick("#down")  # counts once
    down = figures(settled(page))
    assert "Worse" in page.inner_text("#figures")
    assert_figures(down, rerun(command(page)))

    click_on_map(page, "node:Ash", then="#open-link")
    page.click("#open-link")
    click_on_map(page, "node:Yew", then="#revert-1")
    added = figures(page)
    assert added != down and "--add Ash Yew" in command(page)
    assert_figures(added, rerun(command(page)))
    page.reload()
    assert figures(settled(page)) == added

    network = download(page, "#download-network", tmp_path)
    assert_figures(added, rerun(f'netnines analyze "{network.name}" --source Hub'))
    table = download(page, "#download-sites", tmp_path).read_text("utf-8-sig").splitlines()
    assert {row["id"]: float(row["after"]) for row in csv.DictReader(table)} == pytest.approx(
        {site["id"]: site["after"]["value"] for site in rerun(command(page))["sites"]}
    )
    press(page, "#undo")
    assert figures(page) == down
    report = download(page, "#download-report", tmp_path).read_text("utf-8")
    assert page.inner_text("#figures h2") in report
    assert 'id="traffic"' in report and 'id="table-front"' in report


def test_a_kmz_by_keyboard_on_a_phone(serve, visit, tmp_path, rerun, assert_figures):
    page = visit(serve(), width=375)
    drop(page, Path(shutil.copy(EXAMPLES / "fibre" / "fibre.kmz", tmp_path)))

    def keys(*keys, then):
        for key in keys:
            page.keyboard.press(key)
        page.wait_for_selector(f"{then}:focus")
        settled(page)

    # The warning about the shared trench has a button where the command names an option.
    assert "--" not in page.inner_text("#warnings")
    page.locator("#warnings button").first.press("Enter")
    assert "--trench-metres" in command(settled(page))
    page.fill("#find", "quarry")
    keys("Enter", "Enter", then="#selected")  # the second takes nothing down
    assert not edits(page)
    keys("Tab", "Tab", "Enter", then="#site")
    page.keyboard.type("Exchange")
    page.eval_on_selector("#selection form", "form => [1, 2].map(() => form.requestSubmit())")
    keys(then="#down")
    assert "Better" in page.inner_text("#figures") and command(page).count("--add") == 1
    keys("Tab", "Enter", then="#data-availability")
    page.keyboard.type("99%")
    keys("Tab", "Tab", "6", "Enter", then="#down")
    page.click("#command-summary")
    download(page, "#download-base", tmp_path)
    assert_figures(figures(page), rerun(command(page)))
    keys("Control+z", "Control+z", then="#command-summary")
    assert len(figures(page)["availability"]) == 2

    page.focus("#tab-data")
    for view in ("what-if", "weakpoints", "sites", "traffic", "sla", "design"):
        keys("ArrowRight", then=f"#tab-{view}")
        assert page.inner_text("#panel") and "Working" not in page.inner_text("#panel")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375


def edits(page):
    return page.locator("#edits li").all_inner_texts()


def select(page, name):
    page.fill("#find", name)
    page.keyboard.press("Enter")
    page.wait_for_selector("#selected:focus")


def repair_in(page, name, hours):
    select(page, name)
    page.click("#open-data")
    page.fill("#data-mttr_hours", hours)
    press(page, "#apply")


ISP = {"nodes": EXAMPLES / "isp" / "nodes.csv", "groups": EXAMPLES / "isp" / "groups.csv"}
WEST = "West ring (Exchange-Millbeck)"


@pytest.mark.parametrize(
    ("file", "options", "down", "changed", "further"),
    [
        ("isp/links.csv", {**ISP, "source": "Hub"}, "hub-market", "Market", "market-newtown"),
        (
            "fibre/fibre.kmz",
            {"source": "Exchange", "trench_metres": 20},
            "Quarry",
            "Exchange",
            WEST,
        ),
    ],
    ids=["tables", "kmz"],
)
def test_saved_work_opens_again_after_a_restart(
    visit, tmp_path, rerun, assert_figures, file, options, down, changed, further
):
    with Workspace(str(EXAMPLES / file), options) as work, running(work) as address:
        page = visit(address)
        press(page, "#tab-data")
        page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
        page.fill("#set-cut_km", "300")
        page.keyboard.press("Enter")
        press(settled(page), "#tab-what-if")
        repair_in(page, changed, "3")
        up = figures(page)
        select(page, down)
        press(page, "#down")
        saved = figures(page), edits(page)
        assert len(saved[1]) == 2 and saved[0] != up
        page.click("#close")
        assert "not saved" in page.inner_text("#unsaved") and figures(page) == saved[0]
        study = download(page, "#save-first", tmp_path)
        page.wait_for_selector("#start:not([hidden])")
        press(settled(page), "#undo")
        repair_in(page, further, "2")
        faster = figures(page)
        assert faster != saved[0]

    with Workspace() as work, running(work) as address:
        page = visit(address)
        drop(page, study)
        assert (figures(page), edits(page)) == saved
        assert study.name in command(page)
        assert_figures(saved[0], rerun(command(page)))
        repair_in(page, further, "2")
        assert figures(page) == faster
        press(page, "#undo")
        select(page, down)
        assert page.inner_text("#down") == "Bring back up"
        press(page, "#down")
        assert figures(page) == up


def test_searching_dropping_and_typing_slips(serve, visit, save):
    links = (
        "source,target,availability,capacity\nAsh#1,Elm,0.9,40G\nAsh#2,Elm,0.9,40G\nElm,Yew,1,1G\n"
    )
    nodes = "id,latitude,longitude\nAsh#1,50,8\nAsh#2,50,8\nElm,51,9\nYew,50,10\n"
    page = visit(serve(save(links), nodes=save(nodes, "places.csv")))
    page.fill("#find", "ash")
    page.keyboard.press("Enter")
    page.click("#selection button:text-is('Ash#2')")
    assert "Also here: Ash#1" in page.inner_text("#selection")
    page.click("#zoom-in")
    box, (x, y) = page.locator("#map").bounding_box(), page.evaluate(PLACE, "node:Ash#2")
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert (x, y) == pytest.approx(middle, abs=3)

    select(page, "m-Ye")
    page.click("#open-data")
    page.fill("#data-capacity", "100")
    press(page, "#apply")
    assert "have a unit" in page.inner_text("#selection")
    assert page.input_value("#data-capacity") == "100"
    page.fill("#set-failure_factor", "twice")
    page.keyboard.press("Enter")
    assert "twice" in settled(page).inner_text("#controls #error")
    assert page.input_value("#set-failure_factor") == "twice"

    drop(page, save(b"%PDF-1.4\n\0", "notes.pdf"))
    assert "4 sites" in page.inner_text("#size")
    press(page, "#drop-add")
    assert "notes.pdf is not read" in page.inner_text("#warnings")


def test_names_that_hold_markup_stay_text(serve, visit, save):
    file = save(
        f"id,source,target,availability,{MARKUP}\n{MARKUP}1,{MARKUP},b,0.9,x\nother,b,c,0.99,y\n"
    )
    page = visit(serve(file, source=MARKUP, down=[f"link:{MARKUP}1"]))
    click_on_map(page, f"node:{MARKUP}", then="#open-link")
    for part in ("#selection", "#figures", "#edits", "#view", "#map", "#tip", "#command"):
        assert MARKUP[:12] in page.text_content(part)
    drop(page, save("id,customers\nb,4\nc,1\n", "sites.csv"))
    assert "It covers 5 customers" in page.inner_text("#figures")
    press(page, "#tab-data")
    assert MARKUP in page.inner_text(".unread")
    assert page.locator("img, image").count() == 0

    # Nothing tells how a new link would fail here, so the page asks.
    page.click("#open-link")
    click_on_map(page, "node:c", then="#data-availability:focus")
    page.keyboard.type("0.5\n")
    assert figures(settled(page))["availability"][2] == "49.6%"  # (0.5 + 4 * 0.5 * 0.99) / 5
