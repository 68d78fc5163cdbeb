# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks that includes run one way, and that the pure folders stay pure."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.MULTILINE)

# In these and their subfolders, a module (x.c with x.h) is held to the same rule as a folder.
LAYERED_FOLDERS = ("mrtd/dataplane", "lib/src")

# Each pure folder, and the others that it may include.
PURE_FOLDERS = {
    "mrtd/topology": (),
    "mrtd/plan": ("mrtd/topology",),
    "mrtd/core": ("mrtd/plan", "mrtd/topology"),
}
# The two with "inet" in their paths are there for byte order and the text of addresses.
PURE_HEADERS = set("""
    assert.h ctype.h errno.h inttypes.h limits.h math.h stdarg.h stdbool.h stddef.h stdint.h
    stdio.h stdlib.h string.h strings.h sys/param.h sys/queue.h arpa/inet.h netinet/in.h
    json.h mrt.h uthash.h
""".split())
EXCEPTIONS = {(f"mrtd/topology/{name}", "sys/socket.h")  # for AF_INET
              for name in ("identity.h", "wire.h")}


class Include(NamedTuple):
    source: Path
    name: str
    target: Path | None  # None unless it is the project's own

    def __str__(self) -> str:
        return f"{self.source} includes {self.name}"


def read_includes(top: Path, sources: set[Path]) -> Iterator[Include]:
    for source in sorted(sources):
        for name in INCLUDE.findall((top / source).read_text(errors="replace")):
            places = (Path(os.path.normpath(base / name)) for base in (source.parent, Path()))
            yield Include(source, name, next((path for path in places if path in sources), None))


def cycles(includes: list[Include], unit_of: Callable[[Path], Path | None]) -> Iterator[str]:
    """Names cycles, each by the includes that make it, until none would be left."""
    graph: dict[Path, dict[Path, Include]] = defaultdict(dict)
    for include in includes:
        user, used = unit_of(include.source), include.target and unit_of(include.target)
        if user and used and user != used:
            graph[user].setdefault(used, include)
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            units = error.args[1][::-1]
            steps = [graph[user].pop(used) for user, used in zip(units, units[1:])]
            yield "include cycle: " + "; ".join(map(str, steps))


def is_within(path: Path, folders: Iterable[str]) -> bool:
    return any(map(path.is_relative_to, folders))


def impurities(includes: list[Include]) -> Iterator[str]:
    for folder, others in PURE_FOLDERS.items():
        for include in includes:
            source, name, target = include
            if target:
                allowed = is_within(target, (folder, *others))
            else:
                allowed = name in PURE_HEADERS or (str(source), name) in EXCEPTIONS
            if source.is_relative_to(folder) and not allowed:
                yield f"{include}, which {folder} may not"


def misplaced_includes(top: Path, files: Iterable[Path]) -> str:
    names = (file.relative_to(top) for file in files if file.suffix in (".c", ".h"))
    includes = list(read_includes(top, {name for name in names
                                        if is_within(name, ("mrtd", *LAYERED_FOLDERS))}))
    return "".join(f"{complaint}\n" for complaint in (
        *cycles(includes, lambda path: path.parent if path.is_relative_to("mrtd") else None),
        *cycles(includes, lambda path: path.with_suffix("") if is_within(path, LAYERED_FOLDERS)
                else None),
        *impurities(includes)))
