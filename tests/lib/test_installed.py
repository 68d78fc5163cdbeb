# SPDX-License-Identifier: GPL-2.0-or-later
"""libmrt as its users get it: the staged header, shared library and pkg-config file."""

import os
import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
STAGE = Path(os.environ.get("MRTLAB_STAGE", TOP / "build/stage"))
LIBRARY = STAGE / "usr/lib/libmrt.so"


def output(*command, **environment):
    return subprocess.run(command, env=os.environ | environment, text=True, check=True,
                          stdout=subprocess.PIPE).stdout


def symbols(which):
    lines = output("nm", "--dynamic", which, LIBRARY).splitlines()
    return {line.split()[-1].partition("@")[0] for line in lines if line.split()[-2] != "w"}


@pytest.fixture(scope="module")
def flags():
    return output("pkg-config", "--cflags", "--libs", "libmrt", PKG_CONFIG_SYSROOT_DIR=str(STAGE),
                  PKG_CONFIG_LIBDIR=str(STAGE / "usr/lib/pkgconfig")).split()


def test_the_example_builds_and_prints_what_the_manual_shows(tmp_path, flags):
    output("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror",
           TOP / "doc/libmrt-example.c", *flags, "-o", tmp_path / "example")
    printed = output(tmp_path / "example", LD_LIBRARY_PATH=str(LIBRARY.parent))
    assert len(printed.splitlines()) == 4
    assert printed in (TOP / "doc/libmrt.md").read_text()


def test_the_header_serves_c_plus_plus(tmp_path, flags):
    (tmp_path / "user.cc").write_text("#include <mrt.h>\n"
                                      "int main() { mrt_graph_free(mrt_graph_new()); }\n")
    output("c++", "-pedantic", "-Wall", "-Werror", tmp_path / "user.cc", *flags, "-o",
           tmp_path / "user")


def test_it_has_a_soname_and_needs_only_libc():
    entries = re.findall(r"(SONAME|NEEDED) +(\S+)", output("objdump", "-p", LIBRARY))
    assert sorted(entries) == [("NEEDED", "libc.so.6"), ("SONAME", "libmrt.so.0")]


def test_it_exports_the_header_and_nothing_else():
    header = re.sub(r"/\*.*?\*/", "", (STAGE / "usr/include/mrt.h").read_text(), flags=re.S)
    assert symbols("--defined-only") == set(re.findall(r"\b(mrt_\w+)\(", header))


def test_it_cannot_print_or_abort():
    allowed = {"bsearch", "calloc", "free", "malloc", "memcpy", "memmove", "memset", "qsort",
               "realloc", "__stack_chk_fail"}
    assert symbols("--undefined-only") <= allowed
