# SPDX-License-Identifier: GPL-2.0-or-later
"""The operator's commands, judged against the kernel, the wire and the manual."""

import functools
import json
import re
import shlex
import socket
import subprocess
from pathlib import Path

import pytest
from mrtlab import CommandRefused, LabError, Timers, from_links, wait_until

TOP = Path(__file__).resolve().parents[2]
MANUAL = (TOP / "doc/commands.md").read_text()
TABLES = {"red": 3946, "blue": 3947}


def manuals_network(igp):
    """A ring of five, and r6 behind r1 alone."""
    return from_links("r1-r2 r2-r3 r3-r4 r4-r5 r5-r1 r1-r6", igp, bfd=False,
                      timers=Timers(dead_s=10, convergence_ms=500))


def router_id(router):
    return router.mrt()["areas"][0]["routerId"]


def label(lab, name):
    """Only IS-IS floods host names."""
    return name if lab.network.igp == "isis" else router_id(lab[name])


def keys_of(value):
    if isinstance(value, dict):
        return set(value) | keys_of(list(value.values()))
    return set().union(*map(keys_of, value)) if isinstance(value, list) else set()


def ask(router, command):
    """The JSON reply, whose keys must be in the manual. Starting vtysh would take longer."""
    try:
        reply = router["mrtd"].json(command)
    except CommandRefused as refusal:
        reply = json.loads(str(refusal).partition(" json': ")[2])
    bare = {re.sub(r"(Name|AgoMs)$", "", key) for key in keys_of(reply)}
    assert {key for key in bare if f"`{key}`" not in MANUAL} == set(), command
    return reply


def read(router, command):
    text = router.vtysh(command)
    assert text.strip() and not re.search(r"\(null\)|nil| $", text, re.M), text
    return text


def route(router, prefix):
    return ask(router, f"show mrt route {prefix}")["routes"][0]


def events(router, kind):
    return [each for each in ask(router, "show mrt history")["events"] if each["event"] == kind]


def await_event(router, kind, number=1):
    wait_until(lambda: len(router.mrt_events(kind)) >= number, f"the event {kind}")
    return events(router, kind)[number - 1]


def check_summary_and_routes(lab):
    r1 = lab["r1"]
    summary = ask(r1, "show mrt")
    area, = summary["areas"]
    assert (area["islandSize"], area["areaSize"], area["root"]) == (6, 6, router_id(lab["r6"]))
    assert "missing on eth0, eth1, eth2," in r1.mrt_warnings()["noBfd"]["message"]

    listed = ask(r1, "show mrt route")["routes"]
    assert not any(each["prefix"].startswith(("224.", "169.254.", "ff00:")) for each in listed)
    coverage = summary["coverage"]
    for kind in "node", "link":
        assert coverage[f"{kind}ProtectedRoutes"] == sum(
            each["protection"] == kind for each in listed) > 0
    assert f"{coverage['protectedRoutes']} of {coverage['totalRoutes']}" in read(r1, "show mrt")
    text = read(r1, "show mrt route")
    assert all(f"{each['prefix']} " in text for each in listed)

    bare = ask(r1, "show mrt route unprotected")["routes"]
    assert len(bare) == coverage["unprotectedRoutes"]
    assert {(each["prefix"].split("/")[0], each["reason"]) for each in bare} == {
        (lab["r6"].address(family), "noOtherPath") for family in lab.network.families}
    assert "no other path" in read(r1, f"show mrt route {lab['r6'].address()}")

    for family in lab.network.families:
        far, = route(r1, lab["r3"].address(family))["repairs"]
        assert (far["method"], far["protection"]) == ("lfa", "node")
        assert [hop["interface"] for hop in far["alternates"]] == ["eth1"]
        address = lab["r2"].address(family)
        near, = route(r1, address)["repairs"]
        assert (near["method"], near["protection"], near["state"]) == ("mrt", "link", "installed")
        assert f"dst {near['endpointAddress']} " in r1.run(
            f"ip -{family} route show table {near['table']} {address}")
        assert f"along the {near['color']} tree" in read(r1, f"show mrt route {address}")


def check_island(lab):
    r1 = lab["r1"]
    ids = {name: router_id(router) for name, router in lab.routers.items()}
    island, = ask(r1, "show mrt island")["areas"]
    assert {(each["router"], each["digest"], each["agrees"]) for each in island["routers"]} == {
        (each, island["digest"], True) for each in ids.values()}

    neighbours = ask(r1, "show mrt neighbor")["areas"][0]["neighbors"]
    repairs = ask(r1, "show mrt repair")["areas"][0]["repairs"]
    for rows in neighbours, repairs:
        assert [(each["interface"], each["neighbor"]) for each in rows] == [
            ("eth0", ids["r2"]), ("eth1", ids["r5"]), ("eth2", ids["r6"])]

    links = ask(r1, "show mrt gadag")["areas"][0]["links"]
    assert [{each["from"], each["to"]} for each in links if each["bothWays"]] == [
        {ids["r1"], ids["r6"]}]
    ring = [each for each in links if not each["bothWays"]]
    assert len({each["from"] for each in ring}) == len({each["to"] for each in ring}) == 5

    for topic in "island", "neighbor", "repair", "gadag", "topology":
        assert label(lab, "r5") in read(r1, f"show mrt {topic}")


def check_export(lab):
    system, path = lab["r1"].system, lab.folder / "network.json"
    path.write_text(lab["r1"].vtysh("show mrt topology json"))
    report = json.loads(subprocess.check_output(
        [system.command("mrtplan"), "report", "--json", path], env=system.environment("mrtplan")))
    assert (report["routers"], report["links"]) == (6, 6)
    exported = json.loads(path.read_text())
    assert exported["formatVersion"] == 1
    assert {frozenset((link["from"], link["to"])) for link in exported["areas"][0]["links"]} == {
        frozenset(router_id(lab[port.node.name]) for port in link.ports)
        for link in lab.network.links.values()}


def check_paths(lab):
    """What is shown, what traceroute finds and what the kernel holds are the same path."""
    r1, target = lab["r1"], router_id(lab["r3"])
    paths = ask(r1, f"show mrt path {target}")
    by_id = {router_id(router): router for router in lab.routers.values()}
    ways = set()
    for colour, table in TABLES.items():
        hops = paths[colour]["hops"]
        ways.add(tuple(hop["to"] for hop in hops))
        assert f"dev {hops[0]['interface']} " in r1.run(
            f"ip -{lab.network.families[0]} route show table {table} {paths[colour]['address']}")
        probes = ask(r1, f"traceroute mrt {colour} {target}")["probes"]
        for probe, hop in zip(probes, hops, strict=True):
            assert f" {probe['address']}" in by_id[hop["to"]].run(
                f"ip -{lab.network.families[0]} route show table local")
            assert probe["router"] == hop["to"]
        assert [probe["result"] for probe in probes[-2:]] == ["ttlExceeded", "reply"]
        assert ask(r1, f"ping mrt {colour} {target} count 2")["received"] == 2
    assert ways == {tuple(router_id(lab[name]) for name in way.split())
                    for way in ("r2 r3", "r5 r4 r3")}
    assert paths["red"]["address"] in read(r1, f"show mrt path {target}")
    assert "1 sent, 1 answered" in read(r1, f"ping mrt red {target} count 1")
    name = label(lab, "r3")
    assert f"ms  {name}\n" in read(r1, f"traceroute mrt blue {name.upper()}")


def check_drill(lab):
    r1, address = lab["r1"], lab["r2"].address()
    r1.vtysh("clear mrt history", "clear mrt counters")
    assert ask(r1, "show mrt history")["events"] == []
    traffic = lab.traffic([("r6", "r2"), ("r6", "r3")], rate=500)

    drill, = ask(r1, "mrt drill eth0 seconds 60")["repairs"]
    assert (drill["state"], drill["trigger"]) == ("drill", "drill")
    assert route(r1, address)["state"] == "inUse"
    assert "in use" in read(r1, "show mrt route")
    wait_until(lambda: ask(r1, "show mrt counters")["tunneledPackets"] > 100, "tunnelled packets")
    r1.vtysh("clear mrt drill")
    assert await_event(r1, "repairEnded")["cause"] == "drillOver"

    name = label(lab, "r2")
    assert f"go around {name} on eth0" in read(r1, f"mrt drill eth0 neighbor {name} seconds 1")
    ended = await_event(r1, "repairEnded", 2)
    assert ended["cause"] == "drillOver" and ended["durationMs"] >= 990
    assert [flow.lost for flow in traffic.stop()] == [0, 0] * len(lab.network.families)
    assert route(r1, address)["state"] == "installed"

    counters = ask(r1, "show mrt counters")
    assert (counters["drills"], counters["repairs"]) == (2, 0)
    assert re.search(r"Drills +2\n", read(r1, "show mrt counters"))
    r1.vtysh("clear mrt counters")
    assert ask(r1, "show mrt counters")["tunneledPackets"] == 0


def check_failure(lab):
    r1 = lab["r1"]
    r1.vtysh("clear mrt history", "debug mrt repairs")
    assert "MRT repairs debugging is on" in r1.vtysh("show debugging")
    assert "debug mrt" not in r1.vtysh("show running-config")
    lab.cut("r1-r2")
    computed = await_event(r1, "treesComputed")
    started, = events(r1, "repairStarted")
    ended = await_event(r1, "repairEnded")
    assert (started["interface"], started["neighbor"]) == ("eth0", router_id(lab["r2"]))
    assert started["trigger"] in ("carrierLoss", "adjacencyLoss") and started["prefixes"] >= 2
    assert (ended["cause"], computed["trigger"]) == ("converged", "topologyChange")
    assert started["time"] < min(ended["time"], computed["time"])
    assert len(read(r1, "show mrt history").splitlines()) >= 3
    assert ask(r1, "show mrt counters")["repairs"] == 1
    assert "armed -> holding" in r1["mrtd"].log
    r1.vtysh("no debug mrt")
    assert "debugging is on" not in r1["mrtd"].command("show debugging")


@pytest.mark.parametrize("igp", ["ospf", "ospf6", "isis"])
def test_each_question_gets_a_true_answer(start_lab, igp):
    lab = start_lab(manuals_network(igp))
    check_summary_and_routes(lab)
    check_island(lab)
    check_export(lab)
    check_paths(lab)
    check_drill(lab)
    check_failure(lab)


REFUSED = {
    "show mrt area 7": "unknownArea",
    "show mrt route ospf6": "unknownArea",
    "show mrt island isis level-1": "unknownArea",
    "show mrt topology ospf area 0.0.0.9": "unknownArea",
    "show mrt vrf blue": "unsupportedVrf",
    "show mrt route 192.0.2.0/24": "unknownPrefix",
    "show mrt route 2001:db8:dead::1": "unknownPrefix",
    "show mrt path 10.9.9.9": "unknownRouter",
    "show mrt path %s%n\"": "unknownRouter",
    "show mrt path r1": "localRouter",
    "ping mrt red r4": "notInIsland",
    "traceroute mrt blue nobody": "unknownRouter",
    "mrt drill eth9": "unknownNeighbor",
    "mrt drill eth0 neighbor r3": "unknownNeighbor",
    "mrt drill eth2": "drillRefused",
}


def assert_refused(router, command, code):
    error = ask(router, command)["error"]
    assert error["code"] == code and f"`{code}`" in MANUAL, command
    with pytest.raises(CommandRefused, match=re.escape(f"% {error['message']}")):
        router["mrtd"].command(command)


def check_help(router):
    """vtysh offers each of mrtd's commands, and the manual has it."""
    commands = [line.strip() for line in router["mrtd"].command("list").splitlines()
                if re.search(r"\bmrt\b", line)]
    assert len(commands) > 15
    offered = functools.cache(lambda start: router.vtysh(f"{start} ?", check=False))
    for command in commands:
        stem = re.match(r"(?:\[no\] )?([a-z ]+[a-z])", command)[1]
        assert f"    {stem}" in MANUAL or f"] {stem}" in MANUAL, command
        before, _, word = f" {stem}".rpartition(" ")
        assert re.search(rf"^ +{word} +[A-Z]\w+", offered(before), re.M)


def check_a_lasting_mismatch(lab):
    """r3's SPF is late, so it keeps the trees of the old topology."""
    r1 = lab["r1"]
    ask(r1, "mrt drill eth0 seconds 60")
    lab.set_spf_delay(60000, ["r3"])
    lab["r2"]["isisd"].configure("interface eth1", "isis metric 11")
    assert await_event(r1, "repairEnded")["cause"] == "drillInterrupted"

    wait_until(lambda: "topologyMismatch" in r1.mrt_warnings(), "the warning")
    assert "r3 has computed its trees on another topology" in read(r1, "show mrt")
    assert {each["routerName"]: each.get("agrees") for each in ask(
        r1, "show mrt island")["areas"][0]["routers"]} == {
        "r1": True, "r2": True, "r3": False, "r4": None}
    assert_refused(r1, "mrt drill eth0", "drillRefused")
    assert len([each for each in events(r1, "treesComputed")
                if each["time"] > events(r1, "repairStarted")[0]["time"]]) == 1
    wait_until(lambda: re.search(r"\[EC \d+\].*r3 has computed", r1["mrtd"].log), "the log")
    number = re.search(r"\[EC (\d+)\].*r3 has computed", r1["mrtd"].log)[1]
    assert "show mrt" in r1.vtysh(f"show error {number}")


@pytest.mark.long
def test_help_wrong_arguments_and_a_router_that_disagrees(start_lab):
    network = from_links("r1-r2 r2-r3 r3-r1 r1-r4", "isis", bfd=False,
                         timers=Timers(dead_s=10, convergence_ms=2500))
    network.router("r4", mrtd=False)
    lab = start_lab(network)
    check_help(lab["r1"])
    for command, code in REFUSED.items():
        assert_refused(lab["r1"], command, code)
    assert json.loads(lab["r1"].vtysh("show mrt area 7 json", check=False))["error"]
    with pytest.raises(LabError, match="no area 0.0.0.7"):
        lab["r1"].vtysh("show mrt area 7")
    assert "MRT repair" in lab["r1"].vtysh("show memory mrtd")
    check_a_lasting_mismatch(lab)


def start_and_never_read(router, command):
    client = socket.socket(socket.AF_UNIX)
    client.connect(str(router.folder / "run/mrtd.vty"))
    client.sendall(f"{command}\0".encode())
    return client


def running_commands(router):
    found = re.search(r"Running command +: +(\d+)", router["mrtd"].command("show memory"))
    return int(found[1]) if found else 0


def test_long_replies_hold_nothing_up(start_lab):
    network = from_links("r1-r2 r2-r3 r3-r1", bfd=False, timers=Timers(dead_s=10))
    addresses = network.announce_many("r2", 6000)
    lab = start_lab(network)
    r1 = lab["r1"]
    wait_until(lambda: r1.mrt()["coverage"]["protectedRoutes"] > 6000, "the external routes")
    listed = [each["prefix"] for each in json.loads(r1.vtysh("show mrt route json"))["routes"]]
    assert [each for each in listed if each.startswith("100.")] == [
        f"{address}/32" for address in addresses]
    assert len(r1.vtysh(r"show mrt route | include ^100\.64\.1\.").splitlines()) == 256

    lab["r3"].run("sysctl net.ipv4.icmp_echo_ignore_all=1")
    with pytest.raises(LabError, match="no answer\n1 sent, 0 answered"):
        r1.vtysh("ping mrt red 10.0.0.3 count 1")

    clients = [start_and_never_read(r1, command)
               for command in ("show mrt route json", "ping mrt red 10.0.0.2 count 100")]
    wait_until(lambda: running_commands(r1) == 2, "both commands")
    r1["mrtd"].configure("no mrt enable")
    wait_until(lambda: "mrt0" not in r1.run("ip link"), "the tunnel to go")
    assert "since MRT is not enabled" in read(r1, "show mrt route")
    for client in clients:
        client.close()
    wait_until(lambda: running_commands(r1) == 0, "the commands to follow their clients")


def over_telnet(router, command):
    script = f"exec 3<>/dev/tcp/127.0.0.1/2650; printf '{command}\\r\\nexit\\r\\n' >&3; cat -v <&3"
    return router.run(f"bash -c {shlex.quote(script)}").replace("^M", "")


def test_long_commands_end_with_the_daemon_and_answer_over_telnet(start_lab):
    network = from_links("r1-r2 r2-r3 r3-r1", bfd=False, timers=Timers(dead_s=10))
    network.announce_many("r2", 2000)
    network.router("r1", config={"mrtd": "line vty\n no login"})
    lab = start_lab(network)
    r1 = lab["r1"]
    wait_until(lambda: r1.mrt()["coverage"]["protectedRoutes"] > 2000, "the external routes")
    clients = [start_and_never_read(r1, command) for command in
               ("ping mrt red 10.0.0.2 count 100", *["show mrt route json"] * 31)]
    wait_until(lambda: running_commands(r1) == 32, "all commands")
    assert_refused(r1, "show mrt gadag", "busy")
    r1["mrtd"].arguments += ["-A", "127.0.0.1", "-P", "2650"]
    r1["mrtd"].restart()
    for client in clients:
        client.close()

    lab.wait_ready()
    for command in "show mrt gadag", "show mrt topology", "show mrt path 10.0.0.2":
        assert read(r1, command) in over_telnet(r1, command)
    assert "use vtysh" in over_telnet(r1, "ping mrt red 10.0.0.2")
