# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever mrtd lacks is named with its cure, the IGP carries on, and the cure works."""

import re
import shutil
from pathlib import Path

from mrtlab import ring, wait_until

# By router: the warning, and a part of its cure.
EXPECTED = {
    "r1": ("moduleMissing", "-M mrt"),
    "r2": ("opaqueOff", "capability opaque"),
    "r3": ("noVxlan", "modprobe vxlan"),
    "r4": ("otherFrrVersion", "built for this FRR"),
    "r5": ("zebraDown", "Start zebra"),
}


def replace_string(path, old, new):
    content = path.read_bytes()
    assert old + b"\0" in content
    path.write_bytes(content.replace(old + b"\0", new + b"\0"))


def hide_vxlan(router):
    """A copy of mrtd asks for a kind of device that no kernel has, and gets the same answer."""
    copy = Path(shutil.copy(router.system.require("mrtd"), router.folder))
    replace_string(copy, b"vxlan", b"vxlam")
    content = copy.read_bytes()
    copy.write_bytes(content.replace(b"modprobe vxlam", b"modprobe vxlan"))
    router["mrtd"].program = str(copy)


def age_module(router):
    version = re.search(r"version (\S+)", router.run([router.system.command("zebra"), "--version"]))
    replace_string(router.folder / "modules" / "ospfd_mrt.so", version[1].encode(),
                   b"7" + version[1].encode()[1:])


def assert_named(router, code, cure):
    wait_until(lambda: code in router.mrt_warnings(), f"{code} on {router.name}")
    warning = router.mrt_warnings()[code]
    assert cure in warning["cure"]
    text = router.vtysh("show mrt")
    assert warning["message"] in text and warning["cure"] in text
    wait_until(lambda: cure in router["mrtd"].log, f"{code} in {router.name}'s log")


def test_each_missing_prerequisite_is_named_and_its_cure_works(new_lab):
    network = ring(6, bfd=False)
    network.router("r1", module=False)
    network.router("r2", opaque=False)
    network.router("r5", autostart=False)
    lab = new_lab(network)
    hide_vxlan(lab["r3"])
    age_module(lab["r4"])
    lab["r5"]["mrtd"].start()
    lab.start()

    for name, (code, cure) in EXPECTED.items():
        assert_named(lab[name], code, cure)
        assert not any(area["member"] for area in lab[name].mrt()["areas"])
    assert_named(lab["r6"], "noPeers", "Enable MRT")
    assert_named(lab["r6"], "noBfd", "bfdd")

    lab["r5"].node.autostart = True
    lab.start()
    lab.wait_converged()

    lab["r2"]["ospfd"].configure("router ospf", "capability opaque")
    lab["r2"].node.opaque = True
    lab["r3"]["mrtd"].program = None
    lab["r3"]["mrtd"].restart()
    for router in lab["r1"], lab["r4"]:
        router["ospfd"].stop()
        router.node.module = True
        router.load_modules(lab.igps)
        router["ospfd"].start()
    lab.wait_ready()
    for router in lab.routers.values():
        assert not router.mrt_warnings().keys() & {code for code, _ in EXPECTED.values()}
    assert lab.lost_during("r3-r4") == set()
