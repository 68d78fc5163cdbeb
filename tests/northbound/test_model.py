# SPDX-License-Identifier: GPL-2.0-or-later
"""The YANG model is sound, and the manual has every code that the daemon can give."""

import json
import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
MODEL = TOP / "yang/frr-mrtd.yang"


def yanglint(*arguments):
    return subprocess.run(["yanglint", "-p", "/usr/share/yang", MODEL, *arguments],
                          capture_output=True, text=True)


def check_configuration(folder, text):
    (folder / "instance.json").write_text(text)
    return yanglint("/usr/share/yang/frr-interface.yang", "-t", "config", folder / "instance.json")


def test_yanglint_has_no_complaint():
    result = yanglint()
    assert (result.returncode, result.stderr) == (0, "")


def test_every_node_has_a_description():
    bare = re.findall(r"(?:leaf|list|container|enum|notification) (\S+) \{"
                      r"(?:(?!description)[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}",
                      re.sub(r'"[^"]*"', '""', MODEL.read_text()))
    assert bare == []


def test_the_manuals_instance_is_valid(tmp_path):
    instance, = re.findall(r"```json\n(.*?)```", (TOP / "doc/yang.md").read_text(), re.S)
    result = check_configuration(tmp_path, instance)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("wrong, complaint", [
    ({"root-priority": 256}, "256"),
    ({"udp-port": 0}, "range"),
    ({"tables": {"red": 254}}, "the kernel reserves"),
    ({"ipv4-blocks": {"red": "2001:db8::/64"}}, "pattern"),
    ({"addresses": [{"igp": "isis", "area": "level-1", "red": "240.0.0.1"}]}, "blue"),
])
def test_the_model_refuses(tmp_path, wrong, complaint):
    result = check_configuration(tmp_path, json.dumps({"frr-mrtd:mrt": wrong}))
    assert result.returncode != 0 and complaint in result.stderr


@pytest.mark.parametrize("files, pattern", [
    ("dataplane/*/*.c", r'warn_add\(\s*"(\w+)"'),
    ("show/warnings.c", r'"([a-z]+[A-Z]\w+)",'),
    ("plan/choice.c", r'\[REASON_(?!NONE)\w+\] = \{\s*"(\w+)"'),
    ("show/*.c", r'(?:request_refuse\(&?request,|code =)\s*"(\w+)"'),
])
def test_the_manual_explains_every_code(files, pattern):
    codes = {code for path in (TOP / "mrtd").glob(files)
             for code in re.findall(pattern, path.read_text())}
    manual = (TOP / "doc/troubleshooting.md").read_text() + (TOP / "doc/commands.md").read_text()
    assert codes
    assert {code for code in codes if f"`{code}`" not in manual} == set()
