# SPDX-License-Identifier: GPL-2.0-or-later
"""Networks of real FRR routers in Linux namespaces, to break and to measure."""

from .daemon import CommandRefused
from .errors import LabError, LabTimeout, SpfRan, wait_until
from .lab import Lab
from .network import Link, Network, Node, Port, Timers
from .shapes import from_links, grid, ring
from .topology import read_topology

__all__ = ["CommandRefused", "Lab", "LabError", "LabTimeout", "Link", "Network", "Node", "Port",
           "SpfRan", "Timers", "from_links", "grid", "read_topology", "ring", "wait_until"]
