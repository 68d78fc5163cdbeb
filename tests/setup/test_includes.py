# SPDX-License-Identifier: GPL-2.0-or-later
"""The lint finds planted include cycles and impurities."""

import runpy
from pathlib import Path

import pytest

LINT = runpy.run_path(Path(__file__).resolve().parents[2] / "tools/dev/includes.py")

SOUND = {
    "mrtd/compat.h": "<zebra.h>",
    "mrtd/topology/identity.h": "<sys/socket.h>",
    "mrtd/plan/trees.h": '"mrtd/topology/identity.h" <mrt.h>',
    "mrtd/core/core.h": '"mrtd/plan/trees.h" <uthash.h> <sys/queue.h>',
    "mrtd/dataplane/common/link.h": '"mrtd/compat.h" "mrtd/core/core.h"',
    "mrtd/dataplane/common/link.c": '"mrtd/dataplane/common/link.h"',
    "mrtd/dataplane/common/tunnel.h": '"mrtd/dataplane/common/link.h"',
    "mrtd/dataplane/common/route.h": "",
    "mrtd/dataplane/common/route.c": '"mrtd/dataplane/common/tunnel.h"',
    "mrtd/dataplane/rules/rule.h": '"mrtd/dataplane/common/route.h"',
    "mrtd/frr/host.h": '"mrtd/dataplane/rules/rule.h"',
    "lib/src/graph.h": "",
    "lib/src/gadag.h": '"graph.h"',
}


def complaints(top, tree):
    for name, includes in tree.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_text("".join(f"#include {word}\n" for word in includes.split()))
    return LINT["misplaced_includes"](top, [top / name for name in tree])


def test_a_sound_tree_passes(tmp_path):
    assert complaints(tmp_path, SOUND) == ""


@pytest.mark.parametrize("source, include, word", [
    ("mrtd/main.c", '"mrtd/frr/host.h"', "cycle"),
    ("mrtd/dataplane/common/guard.c", '"mrtd/dataplane/rules/rule.h"', "cycle"),
    ("mrtd/dataplane/common/guard.c", '"../../frr/host.h"', "cycle"),
    ("mrtd/dataplane/common/link.c", '"mrtd/dataplane/common/route.h"', "cycle"),
    ("lib/src/graph.c", '"gadag.h"', "cycle"),
    ("mrtd/core/area.c", "<time.h>", "may not"),
    ("mrtd/core/area.c", "<sys/socket.h>", "may not"),
    ("mrtd/core/area.c", '"mrtd/compat.h"', "may not"),
    ("mrtd/plan/trees.c", '"lib/prefix.h"', "may not"),
    ("mrtd/topology/lsa.c", "<linux/rtnetlink.h>", "may not"),
    ("mrtd/topology/lsa.c", '"mrtd/plan/trees.h"', "may not"),
])
def test_a_planted_include_is_named(tmp_path, source, include, word):
    lines = complaints(tmp_path, SOUND | {source: include}).splitlines()
    assert any(word in line and f"{source} includes {include[1:-1]}" in line for line in lines)
