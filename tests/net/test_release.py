# SPDX-License-Identifier: GPL-2.0-or-later
"""When a prefix leaves its repair: at once, on word, or by the clock. The clock would take long."""

import socket
import struct

import pytest
from mrtlab import Timers, from_links, ring, wait_until

WORD_PORT = 3947


def slow_ring(igp="ospf"):
    """Without r1-r2, r6 sends r2's and r3's packets back to r1 until it has run its SPF."""
    network = ring(6, igp, bfd=False, mrt_only=True, timers=Timers(convergence_ms=600_000))
    network.host("h", "r1")
    return network


def in_use(lab, target, source="r1"):
    return lab[source].mrt_route(lab[target].address()).get("state") == "inUse"


def cut_while_r6_is_slow(labs):
    for each in labs:
        each.set_spf_delay(60_000, ["r6"])
        each.cut("r1-r2")
    for each in labs:
        wait_until(lambda: all(
            "dev eth1" in each["r1"].run(f"ip -{family} route show {each['r2'].address(family)}")
            for family in each.network.families), "r1's new route")


@pytest.mark.parametrize("igp", ["ospf", "ospf6", "isis"])
def test_only_what_would_loop_waits_and_only_for_word(start_with_control, igp):
    lab, control = labs = start_with_control(slow_ring(igp))
    cut_while_r6_is_slow(labs)
    wait_until(lambda: not in_use(lab, "r4"), "r4's prefix, which cannot loop, to be released")
    assert control.losing_pairs([("h", "r2")])
    traffic = lab.traffic([("h", "r2"), ("h", "r3"), ("h", "r4")], rate=200)
    assert lab.trace("h", "r2").tunnelled and in_use(lab, "r2")

    lab.release_spf(["r6"])
    wait_until(lambda: not lab["r1"].mrt()["activeRepairs"], "the repair to end on r6's word")
    assert not lab.trace("h", "r2").tunnelled
    assert [flow for flow in traffic.stop() if flow.lost] == []


def test_a_hold_ends_when_its_probes_stop(start_lab):
    lab = start_lab(slow_ring())
    cut_while_r6_is_slow([lab])
    assert lab.losing_pairs([("h", "r2")]) == set() and in_use(lab, "r2")
    lab["r4"].run("nft 'add table ip theirs; add chain ip theirs f { type filter hook forward "
                  "priority 0; }; add rule ip theirs f udp dport 3946 drop'")
    wait_until(lambda: not in_use(lab, "r2"), "the entry to go")


def test_a_withheld_tunnel_leaves_the_live_leg_and_returns_with_its_probes(start_lab):
    """a's route to b has a second leg, so no tunnel stays without probes."""
    network = from_links("a-b a-b a-c:5 c-b:20", mrt_only=True)
    lab = start_lab(network)

    def is_tunnelled():
        return "mrt0" in lab["a"].run(f"ip route get {lab['b'].address()}")

    with lab.spf_held():
        lab.cut(list(network.links)[1], loss="silent")
        lab.wait_noticed()
        wait_until(is_tunnelled, "the tunnel")
        lab["a"].run("nft 'add table ip ours; add chain ip ours i { type filter hook input "
                     f"priority 0; }}; add rule ip ours i udp dport {WORD_PORT} drop'")
        wait_until(lambda: not is_tunnelled(), "the tunnel to go")
        assert in_use(lab, "b", "a") and lab.losing_pairs([("a", "b")]) == set()
        lab["a"].run("nft delete table ip ours")
        wait_until(is_tunnelled, "the tunnel to return")


def question(lab, asker):
    """doc/probes.md. The digest of the graph is taken from a real question."""
    listener = lab["r6"].namespace.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_UDP)
    with listener:
        listener.settimeout(30)
        while True:
            packet = listener.recv(200)
            if struct.unpack_from("!H", packet, 22)[0] == WORD_PORT and packet[29] == 2 and (
                    packet[56:60] == socket.inet_aton(lab[asker].address())):
                return packet[28:]


def test_no_host_can_give_word(start_lab):
    """Even one that knows the secret, as this one does. The same word from r6's link is taken."""
    network = slow_ring()
    network.host("far", "r6")
    lab = start_lab(network)
    cut_while_r6_is_slow([lab])
    asked = question(lab, "r1")
    word = asked[:1] + b"\3" + asked[2:28] + socket.inet_aton(lab["r6"].address()) + asked[32:]
    own, theirs = (lab[name].mrt()["areas"][0]["blueAddress"] for name in ("r1", "r6"))
    inner = struct.pack("!BBHIBBH4s4s", 0x45, 0, 28 + len(word), 0, 64, socket.IPPROTO_UDP, 0,
                        socket.inet_aton(theirs), socket.inet_aton(own))
    inner = inner[:10] + struct.pack("!H", -sum(struct.unpack("!10H", inner)) % 0xFFFF) + inner[12:]
    tunnelled = (bytes.fromhex("0c00000100000100") + inner
                 + struct.pack("!4H", WORD_PORT, WORD_PORT, 8 + len(word), 0) + word)

    def send(name, payload, address, port):
        with lab[name].namespace.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.sendto(payload, (address, port))

    for host in "h", "far":
        for address in own, lab["r1"].address():
            for payload in word, word[:20], b"":
                send(host, payload, address, WORD_PORT)
            send(host, tunnelled, address, 3946)
    assert lab.losing_pairs([("h", "r2")]) == set() and in_use(lab, "r2")

    lab["r6"].run(f"ip route add {own} via {network.port('r1', 'r6').address()} table 3947")
    send("r6", tunnelled, own, 3946)
    wait_until(lambda: not in_use(lab, "r3"), "the word to be taken")
