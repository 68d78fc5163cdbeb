# SPDX-License-Identifier: GPL-2.0-or-later
"""The map in the page of report --html, in a real browser."""

import json
import random
from collections import Counter

import pytest
from planner import BACKBONE, ODD_NAMES, ODD_RING, SEEDS, data, edge_list, text

pytest.importorskip("selenium")
from browser import Map, chromium  # noqa: E402
from selenium.webdriver import Keys  # noqa: E402

STAGES = "normal", "repair", "converged"
ALL_LOADS = """
const [model, choices, changes] = ["map-model", "map-choices", "map-changes"]
  .map(id => document.getElementById(id));
return Promise.all([choices, changes].map(Rows.from)).then(rows => {
  const network = new Network(JSON.parse(model.textContent), ...rows);
  const outage = network.outages.find(each => each.name === arguments[0]);
  const { step, failures } = network.load;
  return [step + failures[outage.number].blur, network.traffic(outage)];
});
"""


@pytest.fixture(scope="module")
def driver():
    with chromium() as started:
        yield started


@pytest.fixture
def show(driver, tmp_path):
    """Opens the page of a network. The test fails if the browser logs anything."""
    def open_page(*words, given=None):
        (tmp_path / "page.html").write_text(text("report", "--html", *words, given=given))
        return Map(driver, tmp_path / "page.html")
    yield open_page
    assert driver.get_log("browser") == []


def backbone(routers, seed=1):
    """A grid with a third of its links gone: it has ties, stubs and long detours."""
    rng, width = random.Random(seed), round(routers ** 0.5)
    pairs = set()
    for at in range(1, routers):
        near = [other for other in (at - 1 if at % width else -1, at - width) if other >= 0]
        pairs |= {(other, at) for other in rng.sample(near, rng.choice([1, 1, len(near)]))}
    return [(f"r{a}", f"r{b}", rng.randint(1, 2), rng.randint(1, 2)) for a, b in sorted(pairs)]


def route(source, journey):
    names = [source]
    for hop in journey["hops"]:
        names += [f"({hop['lan']})", hop["to"]] if "lan" in hop else [hop["to"]]
    return " > ".join(names) + ("" if journey["arrives"] else ", and no further")


def check_paths(page, words, given, rng, count):
    """Fails something on the primary path of random pairs. Returns the methods of repair met."""
    routers, methods = page.texts("[name=source] option")[1:], set()
    links = {frozenset(name.split(" - ")): name for name in page.texts("#map-links option")}
    for _ in range(count):
        source, destination = rng.sample(routers, 2)
        page.choose(source=source, destination=destination, outage="")
        names = [name.strip("()") for name in page.routes()["Primary"].split(" > ")]
        at = rng.randrange(1, len(names))
        link = links.get(frozenset(names[at - 1:at + 1])) if rng.random() < 0.5 else None
        page.choose(outage=link or names[at])
        trip = data("path", "--fail", (link or names[at]).replace(" - ", ","), *words,
                    source, destination, given=given)
        assert page.routes() == {title: route(source, trip[key]) for title, key in [
            ("Primary", "primary"), ("Repair", "repaired"), ("Converged", "converged")]}
        if trip["repaired"]["arrives"]:
            assert page.table("#map-paths")["Repair"][1] == str(trip["repaired"]["cost"])
        repair = trip["repaired"]["repair"]
        assert page.texts("#map-repair")[0].startswith(f"Router {repair['router']} ")
        assert repair.get("reasonText", repair.get("endpoint", "")) in page.status()
        methods.add(repair["method"])
    return methods


def check_loads(page, words, given, failure):
    expected = data("load", "--fail", failure.replace(" - ", ","), *words, given=given)["links"]
    leeway, shown = page.driver.execute_script(ALL_LOADS, failure)
    for stage in STAGES:
        assert shown[stage] == pytest.approx([link[stage] for link in expected], abs=1.01 * leeway)
    assert leeway <= max(shown["normal"]) / 1000
    page.choose(outage=failure)
    first, cells = next(iter(page.table("#map-loads").items()))
    (link,) = (link for link in expected if f"{link['from']} > {link['to']}" == first)
    assert [float(cell.split()[0].replace(",", "")) for cell in cells[:3]] == pytest.approx(
        [link[stage] for stage in STAGES], abs=leeway, rel=1e-3)


def test_a_click_fails_a_router_or_a_link_and_sets_the_ends(show):
    page = show(BACKBONE)
    for role, name in ("source", "dublin"), ("destination", "vienna"), ("outage", "berlin"):
        page.one(f"[name=click][value={role}]").click()
        page.click(name)
    trip = data("path", "--fail=berlin", BACKBONE, "dublin", "vienna")
    assert page.routes()["Repair"] == route("dublin", trip["repaired"])
    assert "amsterdam repairs on" in page.status()
    assert {"From dublin", "To vienna"} <= set(page.texts(".names text"))
    for kind, key in ("primary", "primary"), ("repair", "repaired"), ("converged", "converged"):
        drawn = page.one(f"#map-chart .{kind} .way").get_attribute("d")
        assert drawn.count(",") == 4 * len(trip[key]["hops"])
    page.click("madrid - paris")
    assert "No shortest path between these two" in page.status()
    page.click("madrid - paris")
    assert page.chosen("outage") == "none" and list(page.routes()) == ["Primary"]


def test_any_click_shows_a_repair(show):
    page = show(BACKBONE)
    assert len(page.routes()) == 3
    for source in "", "dublin":
        for failure in "zurich", "london - amsterdam":
            page.choose(source=source, outage=failure)
            assert " repairs " in page.status() and page.routes()["Repair"].startswith(source)


def test_the_keyboard_does_all_that_the_mouse_does(show):
    page = show(BACKBONE)
    page.one("[name=outage]").send_keys(Keys.HOME, "z")
    assert "router zurich" in page.status()
    page.press(*[Keys.TAB] * 5)
    assert page.driver.switch_to.active_element == page.one("#map-chart")
    page.press(Keys.UP, "t", Keys.ESCAPE)
    assert (page.chosen("destination"), page.chosen("outage")) == ("zurich", "none")
    seen = set()
    for key in [Keys.LEFT] * 3 + [Keys.UP] * 3 + [Keys.RIGHT] * 3:
        page.press(key, Keys.ENTER)
        kind, name = page.texts("#map-cursor")[0].split(" ", 1)
        assert page.chosen("outage") == name
        page.press(Keys.ENTER)
        seen.add(kind)
    assert seen == {"router", "link"}
    span = page.middle("dublin")[0] - page.middle("vienna")[0]
    page.press("+")
    assert page.middle("dublin")[0] - page.middle("vienna")[0] == pytest.approx(1.6 * span)
    page.press("0")
    assert page.middle("dublin")[0] - page.middle("vienna")[0] == pytest.approx(span)


def test_paths_and_overloads_differ_without_colour(show):
    given = "from,to,metric,capacity\na,b,1,100\nb,c,1,100\nc,a,1,10\n"
    page = show("--gravity=60", "-", given=given)
    patterns = {page.one(f"#map-chart .{kind} .way").value_of_css_property("stroke-dasharray")
                for kind in ("primary", "repair", "converged")}
    assert len(patterns) == 3
    page.choose(view="normal", outage="a - b")
    assert not page.all("#map-chart .overloaded")
    page.choose(view="repair")
    assert not page.one("#map-paths").is_displayed()
    assert [each.value_of_css_property("stroke-dasharray") != "none"
            for each in page.all("#map-chart .overloaded")] == [True, True]
    assert {name for name, row in page.table("#map-loads").items()
            if row[-1] == "overloaded"} == {"a > c", "c > a"}


def test_names_stay_text(show):
    page = show("-", given=ODD_RING)
    assert set(page.texts(".nodes title")) == set(page.texts("#map-nodes option")) >= {*ODD_NAMES}
    page.choose(source=ODD_NAMES[0], destination=ODD_NAMES[2], outage=ODD_NAMES[1])
    assert page.routes()["Primary"] == " > ".join(ODD_NAMES[:3])
    assert f"router {ODD_NAMES[1]}" in page.status()
    assert {"Coverage", "Map"} <= set(page.texts("h2"))
    assert len(page.all("script")) == 5 and not page.all("#map i, [onload], [src], [href]")


def test_delays_add_up_the_latencies(show):
    page = show("-", given="from,to,metric,latency\na,b,1,1.5\nb,c,1,2\nc,a,1,4.25\n")
    page.choose(source="a", destination="b", outage="a - b")
    assert [row[2] for row in page.table("#map-paths").values()] == ["1.50", "6.25", "6.25"]


def test_a_hundred_routers_as_path_and_load_have_them(show):
    links, rng = backbone(100), random.Random(1)
    words = ["--mrt-routers=" + ",".join(f"r{at}" for at in range(100) if at % 23), "-"]
    page = show(*words, given=edge_list(links))
    assert check_paths(page, words, edge_list(links), rng, 20) >= {"none", "lfa", "mrt"}
    for a, b, *_ in rng.sample(links, 2):
        check_loads(page, words, edge_list(links), a)
        check_loads(page, words, edge_list(links), f"{a} - {b}")


@pytest.mark.parametrize("name", ["site.json", "site-isis.txt"])
def test_lans_as_path_has_them(show, name):
    page = show(SEEDS / name)
    assert "mrt" in check_paths(page, [SEEDS / name], None, random.Random(1), 8)


def test_no_path_crosses_an_overloaded_router(show):
    export = json.loads((SEEDS / "site.json").read_text())
    export["areas"][0]["nodes"][0].update(drained=True, noTransit=True)
    page = show("-", given=json.dumps(export))
    page.choose(source="b", destination="d", outage="c")
    assert page.routes()["Converged"] == "b, and no further"
    check_paths(page, ["-"], json.dumps(export), random.Random(2), 4)


def test_750_routers(show, tmp_path):
    links = backbone(750)
    given = edge_list(links)
    hub = Counter(end for link in links for end in link[:2]).most_common(1)[0][0]
    page = show("-", given=given)
    assert (tmp_path / "page.html").stat().st_size < 10**7
    page.choose(outage="")
    page.click(hub)
    assert page.chosen("outage") == hub and len(page.routes()) == 3
    check_paths(page, ["-"], given, random.Random(1), 2)
    check_loads(page, ["-"], given, hub)


def test_a_network_too_large_for_paths_keeps_its_map(show):
    lan = [(f"r{at}", "lan", 1, 0) for at in range(320)]
    page = show("--rows=lowpoint", "--mrt-routers=r0", "-", given=edge_list(lan))
    assert len(page.all("#map-chart .nodes g")) == 321
    page.choose(outage="r7")
    assert not page.routes() and not page.one("[name=source]").is_displayed()
    assert "no paths or loads" in page.one("body").text


@pytest.mark.parametrize("given", ["a,b,1\n", "a,b,1\nc,d,1\n", "a,b,1\na,b,1\na,b,2\n"])
def test_tiny_networks(show, given):
    page = show("-", given=given)
    for failure in page.texts("#map-form optgroup option"):
        page.choose(source="a", destination=page.texts("#map-nodes option")[-1], outage=failure)
        assert failure in page.status()
