# SPDX-License-Identifier: GPL-2.0-or-later
"""The modules inside real IGP daemons. feed-probe plays mrtd, and shows what they tell it."""

import os
import re
import subprocess
import time
from pathlib import Path

import pytest
from mrtlab import Network, wait_until
from mrtlab.daemon import Daemon
from mrtlab.programs import CHECKOUT, System
from views import expect

OBJECTS = Path(os.environ.get("MRTD_BUILD", CHECKOUT / "build/obj")).resolve()
PROBE = "feed-probe"
NO_INSTANCE, OPAQUE_OFF, EXTRA_INSTANCE, OTHER_FRR_VERSION, CANNOT_ADVERTISE = 1, 2, 8, 16, 64
IGP_HUNG = 256

every_igp = pytest.mark.parametrize("igp", ["ospf", "ospf6", "isis"])


class Side:
    """A router with the module and the probe."""

    def __init__(self, lab, name):
        self.router = router = lab[name]
        self.igp = lab.network.igp
        self.area = "level-2" if self.igp == "isis" else "0.0.0.0"
        self.router_line = lab.igps[0].router_line
        self.daemon = router[lab.igps[0].daemon]
        self.id = id_of(lab, name)
        self.probe = router.daemons[PROBE] = Daemon(
            PROBE, name, router.namespace, router.folder, System(stage=OBJECTS / "tests/feed"))

    def feed(self):
        return self.probe.json(f"show feed {self.igp}")

    def adverts(self, area=None):
        return self.feed()["areas"].get(area or self.area, {}).get("adverts", {})

    def advertise(self, digest, area=None, size=""):
        self.probe.command(f"advertise {self.igp} {area or self.area} {digest} {size}")

    def configure(self, *lines):
        self.daemon.configure(self.router_line, *lines)

    def expect(self, /, **fields):
        expect(lambda: {key: value for key, value in self.feed().items() if key in fields}, fields)

    def expect_adverts(self, adverts, area=None, timeout=40):
        expect(lambda: self.adverts(area), adverts, timeout)


def id_of(lab, name):
    node = lab[name].node
    return f"0000.0000.{node.number:04}" if lab.network.igp == "isis" else node.router_id


def with_probes(new_lab, network, *names):
    """The other routers are stock FRR."""
    for node in network.routers:
        network.router(node.name, mrtd=False, module=node.name in names)
    for name in names:
        network.nodes[name].config[PROBE] = ""
    lab = new_lab(network)
    return lab, *(Side(lab, name) for name in names)


def line(igp, **settings):
    """Adverts between a and c have to cross b."""
    network = Network(igp, **{"bfd": False, **settings})
    network.link("a", "b")
    network.link("b", "c")
    return network


def start_line(new_lab, network):
    lab, a, c = with_probes(new_lab, network, "a", "c")
    lab.start()
    a.advertise(1)
    lab.wait_converged()
    c.expect_adverts({a.id: 1})
    return lab, a, c


def meshed(igp):
    """Router a has every kind of link that its IGP knows. On the LAN, a and b are not elected."""
    network = Network(igp, level="1-2")
    network.lan("a", "b", "c", "d", cost=5)
    network.link("a", "b", 20)
    network.link("a", "b", 30)
    network.link("a", "c", 40, kind="unnumbered", bfd=False)
    if igp == "ospf":
        network.link("a", "d", 50, kind="point-to-multipoint")
    else:
        network.link("a", "d", 50, level="2" if igp == "isis" else None)
    return network


def adjacencies_of(lab, name):
    igp = lab.network.igp
    for port in lab[name].node.ports:
        link = port.link
        areas = [f"level-{level}" for level in link.level or "12"] if igp == "isis" else ["0.0.0.0"]
        for area, peer in ((area, peer) for area in areas for peer in link.ports if peer != port):
            adjacency = {"area": area, "interface": port.interface, "metric": port.cost,
                         "neighbor": id_of(lab, peer.node.name), "onLan": link.is_lan,
                         "established": True, "hasBfd": link.bfd, "hasLink": True}
            if igp != "ospf6":
                adjacency["ipv4"] = peer.address(4)
            if igp != "ospf":
                addresses = lab[peer.node.name].ip(f"-6 address show {peer.interface}")[0]
                adjacency["ipv6"] = next(address["local"] for address in addresses["addr_info"]
                                         if address.get("scope") == "link")
            yield adjacency


def place(item):
    return item["area"], item["interface"], item["neighbor"]


@every_igp
def test_adjacencies_and_their_loss(new_lab, igp):
    lab, a = with_probes(new_lab, meshed(igp), "a")
    lab.start()
    lab.wait_converged()
    wanted = sorted(adjacencies_of(lab, "a"), key=place)
    expect(lambda: sorted(a.feed()["adjacencies"], key=place), wanted)

    def lose(target, loss, is_lost):
        known = len(a.feed()["triggers"])
        lost = [place(adjacency) for adjacency in wanted if is_lost(adjacency)]
        lab.cut(target, loss=loss)
        wait_until(lambda: set(lost) <= set(map(place, a.feed()["triggers"][known:])), "triggers")
        return lost

    # BFD needs zebra; hellos and triggers do not.
    a.router["zebra"].pause()
    lost = lose("a-c", "silent", lambda adjacency: adjacency["metric"] == 40)
    assert set(lost) <= set(map(place, a.feed()["adjacencies"]))
    a.router["zebra"].resume()
    lost += lose("a-b#2", "silent", lambda adjacency: adjacency["metric"] == 30)
    lost += lose("lan:b", "silent", lambda adjacency: adjacency["onLan"]
                 and adjacency["neighbor"] == id_of(lab, "b"))
    lost += lose("a-d", "carrier", lambda adjacency: adjacency["metric"] == 50)
    expect(lambda: sorted(a.feed()["adjacencies"], key=place),
           [adjacency for adjacency in wanted if place(adjacency) not in lost])
    wait_until(lambda: (feed := a.feed())["lossSerial"] == feed["triggers"][-1]["serial"],
               "the status to reflect the last trigger")


@every_igp
def test_database_and_spf(new_lab, igp):
    network = line(igp, families=(4,) if igp == "isis" else None)
    family = network.families[0]
    routes = {name: network.announce_many(name, count, family)
              for name, count in (("a", 5), ("c", 600))}
    lab, a, c = start_line(new_lab, network)
    wait_until(lambda: a.feed()["claims"] == c.feed()["claims"] > 605, "the routes")
    claims = a.feed()["claims"]

    # An IGP flushes its own records in place, and purges whole fragments.
    for name in routes:
        lab[name].namespace.ip_batch([f"route del blackhole {route}" for route in routes[name][1:]])
    a.expect(claims=claims - 603)
    c.expect(claims=claims - 603)

    lab.wait_converged()
    lab.set_spf_delay(60000, ["a"])
    before = a.feed()["areas"][a.area]
    lab.cut("b-c")
    wait_until(lambda: a.feed()["areas"][a.area]["links"] == 1, "the link to go")
    during = a.feed()["areas"][a.area]
    assert (during["spfPending"], during["spfRuns"]) == (True, before["spfRuns"])
    assert during["longestDelayMs"] == 60000 + (1000 if igp == "isis" else 0)
    lab.run_delayed_spf(["a"])
    wait_until(lambda: a.feed()["areas"][a.area]["spfRuns"] > before["spfRuns"], "SPF")
    assert (a.feed()["resyncs"], a.feed()["malformed"]) == (0, 0)


@every_igp
def test_advert_follows_the_life_of_mrtd(new_lab, igp):
    lab, a, c = start_line(new_lab, line(igp))
    a.advertise(2, size="large")
    c.expect_adverts({a.id: 2})
    a.advertise(0)
    c.expect_adverts({})
    a.advertise(3)
    c.expect_adverts({a.id: 3})

    # Silence alone is no reason to give up: not zebra's, and not that of a working mrtd.
    changes = c.feed()["changes"]
    a.router["zebra"].pause()
    a.probe.command("spin 4")
    a.router["zebra"].resume()
    assert (c.feed()["changes"], a.feed()["resyncs"]) == (changes, 0)

    a.probe.pause()
    c.expect_adverts({})
    a.probe.resume()
    c.expect_adverts({a.id: 3})
    assert (a.feed()["state"], a.feed()["resyncs"]) == ("complete", 0)

    hangs = a.daemon.log.count("mrtd does not answer")
    a.probe.kill()
    c.expect_adverts({})
    assert a.daemon.log.count("mrtd does not answer") == hangs == 1
    a.probe.start()
    a.advertise(4)
    c.expect_adverts({a.id: 4})


@every_igp
def test_restarts(new_lab, igp):
    lab, a, c = start_line(new_lab, line(igp))
    for digest, end in (2, a.daemon.kill), (3, a.daemon.stop):
        end()
        a.expect(state="absent", records=0, claims=0, adjacencies=[])
        a.advertise(digest)
        a.daemon.start()
        c.expect_adverts({a.id: digest})

    # Nothing vouches for the copy that the neighbours still hold.
    a.daemon.kill()
    a.probe.kill()
    assert c.adverts() == {a.id: 3}
    a.daemon.start()
    lab.wait_converged(reachable=False)
    c.expect_adverts({})
    a.probe.start()
    a.advertise(4)
    c.expect_adverts({a.id: 4})


DATABASE_COMMANDS = {
    "ospf": ["show ip ospf database", "show ip ospf database opaque-area",
             "show ip ospf database opaque-area json"],
    "ospf6": ["show ipv6 ospf6 database", "show ipv6 ospf6 database detail",
              "show ipv6 ospf6 database detail json", "show ipv6 ospf6 database dump"],
    "isis": ["show isis database detail", "show isis database detail json", "show isis topology"],
}


@pytest.mark.parametrize("igp, metric_style", [
    ("ospf", "wide"), ("ospf6", "wide"), ("isis", "wide"), ("isis", "narrow")])
def test_stock_routers_are_unharmed(new_lab, igp, metric_style):
    families = (4,) if metric_style == "narrow" else None
    lab, a, c = start_line(new_lab, line(igp, metric_style=metric_style, families=families))
    stock = lab["b"][a.daemon.name]
    lab.wait_converged()
    routes = {name: router.routes() for name, router in lab.routers.items()}
    a.advertise(2, size="large")
    c.expect_adverts({a.id: 2})
    for command in DATABASE_COMMANDS[igp]:
        assert stock.command(command) and a.daemon.command(command)
    lab.wait_converged()
    assert {name: router.routes() for name, router in lab.routers.items()} == routes

    # Only b can tell the new c of the advert, and only a can tell the new b.
    for daemon in stock, c.daemon:
        daemon.kill()
    c.expect(state="absent")
    for daemon in stock, c.daemon:
        daemon.start()
    c.expect_adverts({a.id: 2})

    # The operator takes the module out, and the IGP meets an advert of its own that it cannot read.
    a.daemon.kill()
    a.daemon.arguments.clear()
    a.daemon.start()
    c.expect_adverts({})
    lab.wait_converged()


def test_restart_of_zebra(new_lab):
    lab, a, c = start_line(new_lab, line("ospf"))
    a.router["zebra"].kill()
    a.expect(state="syncing")
    assert a.feed()["records"] > 0
    c.expect_adverts({})
    c.advertise(2)
    a.router["zebra"].start()
    c.expect_adverts({a.id: 1, c.id: 2})
    a.expect_adverts({a.id: 1, c.id: 2})


def test_hung_igp(new_lab):
    network = Network("ospf")
    network.router("a")
    lab, a = with_probes(new_lab, network, "a")
    lab.start()
    a.advertise(1)
    a.expect_adverts({a.id: 1})
    records = a.feed()["records"]
    a.daemon.pause()
    a.expect(state="syncing", problems=IGP_HUNG, records=records)
    a.advertise(2)
    a.daemon.resume()
    a.expect_adverts({a.id: 2})


@every_igp
def test_reconfiguration(new_lab, igp):
    lab, a, c = start_line(new_lab, line(igp))
    if igp == "isis":
        new_id = "0000.0000.0099"
        a.configure(f"no net 49.0000.{a.id}.00", f"net 49.0000.{new_id}.00")
    else:
        new_id = "10.9.9.9"
        a.configure(f"{igp} router-id {new_id}")
        a.daemon.command(f"clear {lab.igps[0].prefix} process")
    a.expect(self=new_id)
    # The IGP's last words under its former ID may reach nobody.
    wait_until(lambda: c.adverts().get(new_id) == 1, "the advert under the new ID", 60)

    configuration = lab.igps[0].configuration(a.router.node)
    a.daemon.configure(f"no {a.router_line}")
    a.expect(state="complete", problems=NO_INSTANCE, areas={}, records=0, claims=0)
    a.advertise(2)
    for block in "\n".join(configuration).split("\nexit")[:-1]:
        a.daemon.configure(block.strip())
    wait_until(lambda: c.adverts().get(a.id) == 2, "the advert of the new instance", 60)


@pytest.mark.parametrize("igp", ["ospf", "ospf6"])
def test_areas(new_lab, igp):
    network = line(igp)
    network.link("a", "c", area=1)
    stub = f"router {igp}\narea 0.0.0.1 stub"
    for name in "ac":
        network.router(name, config={f"{igp}d": stub})
    lab, a, c = start_line(new_lab, network)
    a.advertise(2, "0.0.0.1")
    c.expect_adverts({a.id: 2}, "0.0.0.1")
    assert {name: area["takesExternals"] for name, area in a.feed()["areas"].items()} == {
        "0.0.0.0": True, "0.0.0.1": False}

    prefix = lab.igps[0].prefix
    a.daemon.configure("interface eth1", f"no {prefix} area 1")
    a.configure("no area 0.0.0.1 stub")
    expect(lambda: list(a.feed()["areas"]), ["0.0.0.0"])
    a.advertise(3, "0.0.0.1")
    a.daemon.configure("interface eth1", f"{prefix} area 1")
    a.configure("area 0.0.0.1 stub")
    c.expect_adverts({a.id: 3}, "0.0.0.1")
    assert c.adverts() == {a.id: 1}


@pytest.mark.parametrize("igp", ["ospf", "ospf6"])
def test_quick_changes_respect_min_ls_arrival(new_lab, igp):
    lab, a, c = start_line(new_lab, line(igp))
    neighbour = lab["b"][a.daemon.name]
    neighbour.configure(a.router_line, "timers lsa min-arrival 1000")
    neighbour.command("debug ospf event" if igp == "ospf" else "debug ospf6 flooding")

    def refusals_of(digests):
        known = len(neighbour.log)
        for digest in digests:
            a.advertise(digest)
            time.sleep(0.1)
        c.expect_adverts({a.id: digests[-1]})
        return re.findall("received recently|within MinLSArrival", neighbour.log[known:])

    # The control: a believes that its neighbours accept anything.
    assert refusals_of(range(2, 12))
    a.configure("timers lsa min-arrival 1000")
    time.sleep(1)  # MinLSArrival, since the retransmission.
    assert not refusals_of(range(12, 22))


def test_opaque_capability(new_lab):
    lab, a, c = start_line(new_lab, line("ospf"))
    a.configure("no capability opaque")
    a.expect(problems=OPAQUE_OFF)
    a.expect_adverts({})
    a.advertise(2)
    a.configure("capability opaque")
    a.expect(problems=0)
    c.expect_adverts({a.id: 2})


def fragment_of(side, origin):
    """The sequence number and remaining lifetime of a router's advert at level 2."""
    database = side.daemon.command("show isis database").split("Level-2")[1]
    found = re.search(rf"^{origin}\.00-ff[ *]+\d+ +(\w+) +\w+ +(\d+)", database, re.M)
    return int(found[1], 16), int(found[2])


def test_isis_authentication_regeneration_and_refresh(new_lab):
    lab, a, c = start_line(new_lab, line("isis", level="1-2"))
    a.advertise(2, "level-1")
    for kind, password in ("md5", "first"), ("clear", "second"), ("md5", "third"):
        for router in lab.routers.values():
            router["isisd"].configure(a.router_line, f"domain-password {kind} {password}",
                                      f"area-password {kind} {password}")
        a.advertise(len(password) + len(kind), size="large")
        c.expect_adverts({a.id: len(password) + len(kind)})
    c.expect_adverts({a.id: 2}, "level-1")

    sequence = fragment_of(c, "a")[0]
    claims = c.feed()["claims"]
    a.router.run("ip address add 192.0.2.1/32 dev lo")
    wait_until(lambda: c.feed()["claims"] > claims, "a new fragment 0")
    assert fragment_of(c, "a")[0] == sequence

    a.configure("lsp-refresh-interval 2")
    wait_until(lambda: fragment_of(c, "a")[0] >= sequence + 2, "two refreshes")
    a.configure("no lsp-refresh-interval")
    assert c.adverts() == {a.id: 8}

    a.configure("lsp-mtu 600")
    a.advertise(9, size="large")
    a.expect(problems=CANNOT_ADVERTISE)
    c.expect_adverts({})  # The purge is authenticated too.
    assert "does not fit in lsp-mtu" in a.daemon.log
    a.advertise(10)
    a.expect(problems=0)
    c.expect_adverts({a.id: 10})

    a.configure("is-type level-2-only")
    expect(lambda: list(a.feed()["areas"]), ["level-2"])
    a.daemon.configure("router isis other")
    a.expect(problems=EXTRA_INSTANCE)


def test_isis_prefixes_take_the_last_fragment(new_lab):
    network = line("isis", families=(4,))
    network.announce_many("a", 1)
    lab, a, c = start_line(new_lab, network)
    a.configure("lsp-mtu 300")
    routes = [f"blackhole 198.18.{number >> 8}.{number & 255}" for number in range(8000)]
    a.router.namespace.ip_batch([f"route add {route}" for route in routes])
    a.expect(problems=CANNOT_ADVERTISE)
    assert "needs all 256 LSP fragments" in a.daemon.log
    wait_until(lambda: "IP Reachability" in lab["b"]["isisd"].command(
        "show isis database detail a.00-ff"), "prefixes in fragment 255")

    a.router.namespace.ip_batch([f"route del {route}" for route in routes])
    a.expect(problems=0)
    c.expect_adverts({a.id: 1})
    lab.wait_converged()


@every_igp
def test_module_for_another_frr_leaves_the_igp_running(new_lab, igp):
    lab, a, c = with_probes(new_lab, line(igp), "a", "c")
    version = re.search(r"version (\S+)", subprocess.check_output(
        [a.router.system.command("zebra"), "--version"], text=True))[1].encode()
    loader = a.router.folder / "modules" / f"{a.daemon.name}_mrt.so"
    loader.write_bytes(loader.read_bytes().replace(version + b"\0", b"7" + version[1:] + b"\0"))
    # The right version, but with a function that the daemon lacks.
    core = c.router.folder / "modules" / f"{c.daemon.name}_mrt_core.so"
    core.write_bytes(core.read_bytes().replace(b"bfd_sess_status", b"bfd_sess_absent"))
    lab.start()
    for side, cause in (a, "the versions differ"), (c, "bfd_sess_absent"):
        side.expect(state="absent", problems=OTHER_FRR_VERSION)
        assert re.search(f"MRT is off.*{cause}.*Install mrtd", side.daemon.log)
    assert "_mrt_core" not in Path(f"/proc/{a.daemon.pid}/maps").read_text()
    lab.wait_converged()
    a.daemon.stop()
    a.expect(problems=0)
