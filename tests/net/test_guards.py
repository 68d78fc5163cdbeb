# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtd shares the router, warns of what weakens it, and keeps its tunnel to the island."""

import hashlib
import os
import select
import socket
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from mrtlab import Timers, ring, wait_until
from mrtlab.daemon import Daemon
from mrtlab.programs import System
from test_modules import OBJECTS, PROBE

FAMILIES = {4: socket.AF_INET, 6: socket.AF_INET6}
TUNNEL_PORT = 3946


def square(igp="ospf"):
    """r1 to r4, with the hosts `near` at r1 and `far` at r2."""
    network = ring(4, igp, bfd=False, mrt_only=True, timers=Timers(convergence_ms=300))
    network.host("near", "r1")
    network.host("far", "r2")
    return network


def area_of(router):
    return router.mrt()["areas"][0]


def wait_for_warning(router, code):
    wait_until(lambda: code in router.mrt_warnings(), f"{code} on {router.name}")
    return router.mrt_warnings()[code]


def open_socket(router, family, kind=socket.SOCK_DGRAM):
    result = router.namespace.socket(FAMILIES[family], kind)
    result.settimeout(20)
    result.bind((router.address(family), 0))
    return result


def tunnel_packet(lab, family, receiver):
    """A packet for `receiver`, captured on its way there and wrapped in VXLAN-GPE."""
    with open_socket(lab["near"], family) as sender, lab.capture() as capture:
        sender.sendto(b"sample", receiver.getsockname())
        assert receiver.recv(64) == b"sample"
        frame = next(hop.frame for hop in capture.hops() if hop.frame.endswith(b"sample"))
    packet = bytearray(frame[14:])
    # A veth leaves the checksum unfinished: it is the sum of the pseudo-header alone.
    udp = packet[-14:]
    total = sum(struct.unpack("!7H", udp))
    struct.pack_into("!H", packet, len(packet) - 8, 0xffff - total % 0xffff)
    return struct.pack("!BxxBI", 0x0c, 1 if family == 4 else 2, 1 << 8) + packet


@pytest.mark.parametrize("igp", ["ospf", "ospf6"])
def test_only_igp_links_reach_the_tunnel(start_lab, igp):
    lab = start_lab(square(igp))
    family = lab.network.families[0]
    coloured = [area_of(lab[name])[key] for name in ("r1", "r3")
                for key in ("redAddress", "blueAddress")]
    plain = [lab["r1"].address(), lab["r3"].address(),
             lab.network.port("r1", "near").address(family)]

    with open_socket(lab["far"], family) as receiver:
        packet = tunnel_packet(lab, family, receiver)

        def is_let_in(source, address):
            with open_socket(lab[source], family) as sender:
                sender.sendto(packet, (address, TUNNEL_PORT))
            return bool(select.select([receiver], [], [], 0.15)[0] and receiver.recv(64))

        assert [address for address in coloured if is_let_in("r4", address)] == coloured
        assert [address for address in coloured + plain if is_let_in("near", address)] == []
        with lab.capture() as capture:
            assert not is_let_in("near", coloured[-1])
            assert {hop.sender for hop in capture.hops()
                    if hop.destination == coloured[-1]} == {"near"}
        assert "0 received" in lab["near"].run(f"ping -c 1 -W 0.2 {coloured[0]}", check=False)

        # The control: with mrtd gone and its table deleted, nothing else stops this packet.
        lab["r1"]["mrtd"].kill()
        assert not is_let_in("near", plain[0])
        lab["r1"].run("nft delete table inet mrtd")
        assert is_let_in("near", plain[0])


def test_what_is_in_use_is_left_alone_and_can_be_configured_around(new_lab, start_lab,
                                                                   assert_repaired):
    network = square()
    network.router("r4", config={"mrtd": "mrt rule-priority 500"})
    lab = new_lab(network)
    theirs = {
        "r1": ("route add blackhole 192.0.2.0/24 table 3946", "tableInUse", "3946",
               "mrt tables red 11 blue 12 backup 13 repair 5000"),
        "r2": ("link add theirs up type vxlan id 1 dstport 3946", "portInUse", "3946",
               "mrt udp-port 3999"),
        "r3": ("route add 240.1.0.0/16 dev eth0", "blockInUse", "240.1.0.0/16",
               "mrt blocks red 248.0.0.0/8 blue 249.0.0.0/8"),
        "r4": ("rule add pref 500 from 192.0.2.0/24 lookup 7", "rulePriorityInUse", "500",
               "mrt rule-priority 32000"),
    }
    for name, (command, *_) in theirs.items():
        lab[name].run(f"ip {command}")
    lab.start()
    lab.wait_converged()
    for name, (_, code, named, cure) in theirs.items():
        warning = wait_for_warning(lab[name], code)
        assert named in warning["message"] and " ".join(cure.split()[:2]) in warning["cure"]
        assert "221" not in lab[name].run("ip rule") and not area_of(lab[name])["member"]

    for router in lab.running("mrtd"):
        router["mrtd"].configure(*(cure for *_, cure in theirs.values()))
    lab.wait_ready()
    assert_repaired((lab, start_lab(network, mrtd=False)), "r1-r2", pairs=[("near", "far")])
    assert lab["r1"].routes(3946)[0]["dst"] == "192.0.2.0/24"
    assert lab["r2"].ip("link show theirs") and lab["r3"].ip("route show 240.1.0.0/16")
    assert lab["r4"].ip("rule show pref 500")


def test_a_route_that_comes_into_a_colour_block_later_keeps_its_traffic(start_lab):
    network = square()
    for node in network.routers:
        node.config["mrtd"] = "mrt blocks red 198.18.0.0/16 blue 198.19.0.0/16"
    lab = start_lab(network)
    lab["r3"].run("ip address add 198.18.0.1/32 dev lo")
    wait_until(lambda: "198.18.0.1" in lab["r1"].run("ip route show table 3946"), "an exemption")
    lab.wait_delivered([("near", "r3", "198.18.0.1")])
    assert area_of(lab["r1"])["islandSize"] == 4

    lab["r3"].run("ip address add 198.18.1.1/24 dev eth0")
    for router in lab.running("mrtd"):
        assert "198.18.1." in wait_for_warning(router, "blockInUse")["message"]
    assert lab.lost_pairs([("near", "r3", "198.18.0.1")]) == set()

    lab["r3"].run("ip address del 198.18.1.1/24 dev eth0")
    wait_until(lambda: area_of(lab["r1"])["islandSize"] == 4, "the island to form again")


def test_warnings_name_their_cures_and_loose_rp_filter_passes_repairs(start_with_control,
                                                                      assert_repaired):
    labs = lab, _ = start_with_control(square())
    router = lab["r1"]
    assert "BFD" in wait_for_warning(router, "noBfd")["cure"]
    assert "no zebra nexthop kernel enable" in wait_for_warning(router, "nexthopObjects")["cure"]
    assert not {"smallMtu", "strictRpFilter"} & set(router.mrt_warnings())

    router.run("ip link set eth1 mtu 1500")
    warning = wait_for_warning(router, "smallMtu")
    assert "eth1" in warning["message"] and "1600" in warning["cure"]
    router.run("ip link set eth1 mtu 1600")
    router.run("sysctl net.ipv4.conf.all.rp_filter=1")
    cure = wait_for_warning(router, "strictRpFilter")["cure"].split('"')[1]
    wait_until(lambda: area_of(lab["r2"])["islandSize"] == 3, "r1 to leave the island")
    for each in lab.running("mrtd"):
        each.run(cure)
    wait_until(lambda: not {"smallMtu", "strictRpFilter"} & set(router.mrt_warnings()), "the cures")
    lab.wait_ready()
    assert_repaired(labs, "r1-r2", pairs=[("near", "far"), ("far", "near")])


def send_through(sender, receiver, data):
    """Returns the digest of what arrived."""
    with ThreadPoolExecutor(1) as pool, receiver.makefile("rb") as stream:
        pool.submit(sender.sendall, data)
        return hashlib.sha256(stream.read(len(data))).digest()


@pytest.mark.parametrize("igp, mtu", [("isis", 1500), ("ospf6", 1500), ("ospf6", 1600)])
def test_full_size_tcp_survives_a_repair(start_lab, igp, mtu):
    network = square(igp)
    for link in network.links.values():
        link.mtu = min(link.mtu, mtu)
    lab = start_lab(network)
    data = os.urandom(1 << 20)
    digest = hashlib.sha256(data).digest()
    flows = []
    for family in network.families:
        with open_socket(lab["far"], family, socket.SOCK_STREAM) as server:
            server.listen()
            client = open_socket(lab["near"], family, socket.SOCK_STREAM)
            client.connect(server.getsockname())
            flows.append((client, server.accept()[0]))
            flows[-1][1].settimeout(20)
        assert client.getsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG) > 1400
    # A veth would pass a whole batch of segments on, whatever their size.
    for host in ("near", "far"):
        lab[host].run("ip link set eth0 gso_max_segs 1")

    with lab.spf_held():
        lab.cut("r1-r2")
        for client, server in flows:
            assert send_through(client, server, data) == digest
            assert send_through(server, client, data) == digest
    assert lab["r1"].mrt("counters")["tunneledPackets"] > len(flows) * len(data) / 1500
    if mtu == 1600:
        assert lab["r1"].counter("Icmp6OutPktTooBigs") == 0
    for flow in flows:
        for end in flow:
            end.close()


def ospf_advert(red_address):
    """The TLVs of doc/advert.md: tunnel, two blocks, two addresses and the profile."""
    tlvs = [(32768, 0, TUNNEL_PORT, None),
            (32769, 3946, 6, "240.0.0.0"), (32769, 3947, 6, "244.0.0.0"),
            (32770, 3946, 0, red_address), (32770, 3947, 0, "244.0.0.9"),
            (32772, 221 << 8 | 128, 0, None)]
    return b"".join(struct.pack("!4H", kind, 8 if address else 4, first, second)
                    + (socket.inet_aton(address) if address else b"")
                    for kind, first, second, address in tlvs)


def test_a_clashing_or_stray_colour_address_captures_nothing(start_lab):
    lab = start_lab(square())
    owner, observer, other = lab["r2"], lab["r1"], lab["r4"]
    red, blue = area_of(owner)["redAddress"], area_of(owner)["blueAddress"]

    def wait_until_left_out(code):
        assert other.node.router_id in wait_for_warning(observer, code)["message"]
        wait_until(lambda: area_of(observer)["islandSize"] == 3 and observer.mrt()["settled"],
                   "an island of the others")
        towards_other = lab.network.port("r1", "r4").interface
        assert all(route.get("dev") != towards_other
                   for table in (3946, 3947) for route in observer.routes(table))
        assert not lab.lost_pairs()

    other["mrtd"].configure(f"mrt addresses ospf area 0 red {red} blue {blue}")
    wait_until_left_out("addressClash")
    assert area_of(owner)["redAddress"] == red
    assert lab.trace("r1", "r2", red).path == ["r1", "r2"]

    other["mrtd"].configure("no mrt addresses ospf area 0")
    lab.wait_ready()

    # A lower ID wins the clash, and the derived addresses move.
    observer["mrtd"].configure(f"mrt addresses ospf area 0 red {red} blue {blue}")
    wait_until(lambda: area_of(owner).get("redAddress") not in (None, red), "new addresses")
    lab.wait_ready()
    assert area_of(other)["islandSize"] == 4
    assert lab.trace("r4", "r1", red).path[-1] == "r1"

    # mrtd refuses to advertise a host's address, so feed-probe takes its place.
    other["mrtd"].stop()
    probe = other.daemons[PROBE] = Daemon(PROBE, other.name, other.namespace, other.folder,
                                          System(stage=OBJECTS / "tests/feed"))
    probe.start()
    wait_until(lambda: probe.json("show feed ospf")["areas"], "the probe's feed")
    probe.command(f"advertise-bytes ospf 0.0.0.0 {ospf_advert(lab['far'].address()).hex()}")
    wait_until_left_out("addressOutsideBlock")
    assert lab.trace("near", "far").path == ["near", "r1", "r2", "far"]
    assert lab["far"].address() not in observer.run("ip route show table all")
