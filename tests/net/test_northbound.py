# SPDX-License-Identifier: GPL-2.0-or-later
"""Configuration, state and notifications, through libfrr's northbound and the real vtysh."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from mrtlab import CommandRefused, Network, from_links, wait_until

TOP = Path(__file__).resolve().parents[2]
STORED = sorted((TOP / "tests/northbound").glob("every-command-*.conf"))
OURS = re.compile(r" ?(no )?(debug )?mrt ")

REFUSED = {
    "mrt tables red 10 blue 10 backup 12 repair 5000": "red and blue tables are both 10",
    "mrt tables red 10 blue 11 backup 9095 repair 5000": "9095, is among the repair tables",
    "mrt tables red 254 blue 11 backup 12 repair 5000": "254, is one of the kernel's own",
    "mrt tables red 10 blue 11 backup 12 repair 100": "include the kernel's own",
    "mrt tables red 10 blue 11 backup 12 repair 2147483647": "go past 2147483647",
    "mrt blocks red 240.0.0.0/5 blue 244.0.0.0/6": "overlaps the blue block",
    "mrt blocks red 240.0.0.0/6 blue 252.0.0.0/6": "overlaps the broadcast",
    "mrt blocks red 127.0.0.0/16 blue 244.0.0.0/6": "overlaps the loopback",
    "mrt blocks red 240.0.0.0/30 blue 244.0.0.0/6": "length of 4 to 28",
    "mrt blocks red 240.0.0.1/8 blue 244.0.0.0/6": "has host bits set",
    "mrt blocks red ff05::/64 blue fd00::/64": "overlaps the multicast",
    "mrt blocks red 241.0.0.0/8 blue 244.0.0.0/6": "240.0.0.1 is outside the red block",
    "mrt addresses ospf area 1 red 244.0.0.2 blue 240.0.0.2": "outside the red block",
    "mrt addresses ospf area 1 red 240.0.0.2 blue 244.0.0.1": "244.0.0.1 is given to two areas",
    "mrt addresses ospf6 area 1 red 240.0.0.2 blue 244.0.0.2": "ospf6 needs IPv6",
    "mrt addresses isis level-1 red 240.0.0.2 blue fd6d:7274:6400:3947::1": "different families",
}


def lone_router(new_lab, *arguments):
    network = Network()
    network.router("r1")
    lab = new_lab(network)
    router = lab["r1"]
    router["mrtd"].config_path.write_text("")
    router["mrtd"].arguments += arguments
    lab.start()
    return router


def ours(text):
    return [line for line in text.splitlines() if OURS.match(line)]


def running(router):
    return ours(router["mrtd"].command("show running-config"))


def load_with_vtysh(router, text):
    (router.folder / "etc/example.conf").write_text(text)
    router.run([router.vtysh_program(), "-f", "/etc/frr/example.conf"], own_files=True)


def negated(line):
    return line[3:] if line.startswith("no ") else f"no {line}"


def remove_line_by_line(router):
    """As frr-reload.py does: each saved line negated, in the order of the file."""
    for line in router["mrtd"].command("show running-config").splitlines():
        if line.startswith("interface "):
            router["mrtd"].configure(line, "no mrt ineligible")
        elif OURS.match(line) and not line.startswith(" "):
            router["mrtd"].configure(negated(line))


def manual_examples():
    for page in [TOP / "README.md", *sorted(TOP.glob("doc/*.md"))]:
        text = page.read_text() if page.exists() else ""
        for block in re.findall(r"^```frr\n(.*?)^```", text, re.S | re.M):
            yield page.name, block


def assert_valid(folder, kind, instance):
    (folder / "instance.json").write_text(json.dumps(instance))
    result = subprocess.run(["yanglint", "-p", "/usr/share/yang", "-t", kind,
                             TOP / "yang/frr-mrtd.yang", folder / "instance.json"],
                            capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_stored_configurations_load_and_unload(new_lab):
    router = lone_router(new_lab)
    assert running(router) == []
    assert STORED
    for path in STORED:
        text = path.read_text()
        load_with_vtysh(router, text)
        integrated = router.vtysh("show running-config")
        assert sorted(ours(integrated)) == sorted(ours(text))
        # The order matters: addresses need their blocks, and `mrt enable` comes last.
        assert re.findall(r"^mrt \S+", integrated, re.M) == re.findall(r"^mrt \S+", text, re.M)
        saved = router["mrtd"].command("show running-config")
        remove_line_by_line(router)
        assert running(router) == []

        # From its own file, mrtd commits each line alone.
        router["mrtd"].config_path.write_text(saved[saved.index("!"):])
        router["mrtd"].restart()
        assert sorted(running(router)) == sorted(ours(text))
        remove_line_by_line(router)

    commands = {line.split()[1] for line in router["mrtd"].command("find ^mrt").splitlines()
                if line.strip().startswith("(config)") for line in [line.split(")", 1)[1]]}
    assert commands and all(f"mrt {word}" in STORED[-1].read_text() for word in commands)


def test_the_manuals_examples_load(new_lab):
    router = lone_router(new_lab)
    examples = list(manual_examples())
    assert examples
    for page, text in examples:
        load_with_vtysh(router, text)
        assert sorted(running(router)) == sorted(ours(text)), page
        remove_line_by_line(router)


def test_a_refused_change_names_its_cause_and_changes_nothing(new_lab):
    router = lone_router(new_lab)
    router["mrtd"].configure("mrt addresses ospf area 0 red 240.0.0.1 blue 244.0.0.1", "mrt enable")
    wait_until(lambda: len(router.rules()) > 3 and router.mrt()["settled"], "mrtd's rules")
    before = running(router), router.rules(), router.ip("link show mrt0")[0]["ifindex"]

    for line, cause in REFUSED.items():
        with pytest.raises(CommandRefused, match=re.escape(cause)):
            router["mrtd"].configure(line)
    assert (running(router), router.rules(), router.ip("link show mrt0")[0]["ifindex"]) == before


def test_a_json_instance_commits_as_one_transaction(new_lab):
    router = lone_router(new_lab, "--tcli")
    mrtd = router["mrtd"]

    def commit(instance, how=""):
        (router.folder / "etc/mrt.json").write_text(instance)
        mrtd.configure(f"configuration load file json /etc/frr/mrt.json {how}", "commit")

    commit(re.findall(r"```json\n(.*?)```", (TOP / "doc/yang.md").read_text(), re.S)[0])
    committed = running(router)
    assert committed == ["mrt root-priority 10", "mrt limit routes 2000000",
                         "mrt addresses ospf area 0.0.0.0 red 240.0.0.1 blue 244.0.0.1",
                         "mrt enable", " mrt ineligible"]
    wait_until(lambda: "mrt0" in router.run("ip link"), "the tunnel")

    with pytest.raises(CommandRefused, match="isis cannot have an area called 0.0.0.0"):
        commit(json.dumps({"frr-mrtd:mrt": {"root-priority": 1, "addresses": [
            {"igp": "isis", "area": "0.0.0.0", "red": "240.0.0.9", "blue": "244.0.0.9"}]}}))
    assert running(router) == committed

    commit(json.dumps({"frr-mrtd:mrt": {"udp-port": 4000}}), "replace")
    assert running(router) == ["mrt udp-port 4000"]
    wait_until(lambda: "mrt0" not in router.run("ip link"), "the tunnel to go")


def notifications(daemon, name):
    """Each notification of this name in the log, as its leaves."""
    found = []
    for sent in daemon.log.split(f"northbound notification: /frr-mrtd:{name}\n")[:-1]:
        found.append(dict(re.findall(rf"notification leaf: /frr-mrtd:{name}/(\S+) = (.*)", sent)))
    return found


def test_state_and_notifications(start_lab, tmp_path):
    network = from_links("r1-r2 r2-r3 r3-r4 r4-r1:15 r1-r5")
    network.announce_many("r3", 1100)
    network.links["r1-r5"].bfd = False  # For the sake of a warning.
    network.router("r1", config={"mrtd": "debug northbound notifications"})
    lab = start_lab(network)
    r1 = lab["r1"]
    wait_until(lambda: r1.mrt()["coverage"]["protectedRoutes"] > 1100, "the external routes")

    reply = json.loads(r1.vtysh("show yang operational-data /frr-mrtd:mrt/state mrtd"))
    assert_valid(tmp_path, "get", reply)
    state = reply["frr-mrtd:mrt"]["state"]
    area, = state["area"]
    shown, = r1.mrt()["areas"]
    assert (area["igp"], area["area"], area["island-size"], area["root"], area["digest"]) == (
        "ospf", "0.0.0.0", 5, "10.0.0.5", shown["digest"])
    assert {repair["neighbor"] for repair in area["repair"]} == {"10.0.0.2", "10.0.0.4", "10.0.0.5"}
    assert [each["code"] for each in state["warning"]] == [
        each["code"] for each in r1.mrt()["warnings"]]

    counts, = area["protection-statistics"][0]["address-family-stats"]
    assert counts["protected-routes"] == shown["coverage"]["protectedRoutes"]
    assert counts["total-routes"] == (counts["unprotected-routes"] + counts["link-protected-routes"]
                                      + counts["node-protected-routes"])
    assert area["unprotected-routes"] == {"truncated": False, "address-family-stats": [
        {"address-family": "ipv4", "prefix": "10.0.0.5/32", "reason": "noOtherPath"}]}
    protected = area["protected-routes"]
    assert protected["truncated"] and len(protected["address-family-stats"]) == 1000
    assert {(each["alternate"], each["alternate-type"], each["protection-available"])
            for each in protected["address-family-stats"] if each["prefix"].startswith("100.")} == {
        (network.port("r4", "r1").address(), "lfa", "node-protect link-protect")}

    lab["r2"]["mrtd"].configure("mrt root-priority 1")
    where = {"igp": "ospf", "area": "0.0.0.0"}
    wait_until(lambda: {**where, "old-root": "10.0.0.5", "root": "10.0.0.2"}
               in notifications(r1["mrtd"], "root-changed"), "the change of root")
    lab.wait_ready()

    earlier = len(notifications(r1["mrtd"], "repair-ended"))
    lab.cut("r1-r2")
    wait_until(lambda: notifications(r1["mrtd"], "repair-ended")[earlier:], "the repair to end")
    failure = {**where, "interface": "eth0", "failure": "neighbor", "neighbor": "10.0.0.2"}
    started = notifications(r1["mrtd"], "repair-started")[-1]
    ended = notifications(r1["mrtd"], "repair-ended")[-1]
    assert started.items() >= failure.items() and int(started["prefixes"]) > 1100
    assert ended.items() >= {**failure, "cause": "converged"}.items()
    for name, leaves in ("repair-started", started), ("repair-ended", ended):
        assert_valid(tmp_path, "notif", {f"frr-mrtd:{name}": {
            leaf: int(value) if value.isdigit() else value for leaf, value in leaves.items()}})
