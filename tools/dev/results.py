#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Adds up the results of the lint, the Check suites and pytest, by way of JUnit files."""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree

CHECK_TOTALS = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)$", re.MULTILINE)
JUNIT_OUTCOMES = {"failure": "failed", "error": "failed", "skipped": "skipped"}

Result = tuple[str, str]  # A test's name, and "passed", "failed" or "skipped".


def to_junit(results: Iterable[Result]) -> str:
    suite = ElementTree.Element("testsuite")
    for name, outcome in results:
        case = ElementTree.SubElement(suite, "testcase", name=name)
        if outcome != "passed":
            ElementTree.SubElement(case, "failure" if outcome == "failed" else "skipped")
    return ElementTree.tostring(suite, encoding="unicode")


def from_junit(path: Path) -> Iterator[Result]:
    for case in ElementTree.parse(path).iter("testcase"):
        outcomes = (JUNIT_OUTCOMES[child.tag] for child in case if child.tag in JUNIT_OUTCOMES)
        name = ".".join(filter(None, [case.get("classname"), case.get("name")]))
        yield name, next(outcomes, "passed")


def from_test_program(name: str, verdict: str, log: str) -> list[Result]:
    """One result for each of Check's tests, or one for the program if those do not tell all."""
    outcomes: list[str] = []
    for checks, failures, errors in CHECK_TOTALS.findall(log):
        failed = int(failures) + int(errors)
        outcomes += ["passed"] * (int(checks) - failed) + ["failed"] * failed
    overall = {"PASS": "passed", "SKIP": "skipped"}.get(verdict, "failed")
    if overall not in outcomes:
        outcomes.append(overall)
    return [(name, outcome) for outcome in outcomes]


def from_automake(directory: Path) -> Iterator[Result]:
    for path in sorted(directory.rglob("*.trs")):
        verdict = re.search(r"^:test-result: (\w+)", path.read_text(), re.MULTILINE)
        log = path.with_suffix(".log").read_text(errors="replace")
        name = str(path.relative_to(directory).with_suffix(""))
        yield from from_test_program(name, verdict[1] if verdict else "ERROR", log)


def part_results(status_file: Path) -> list[Result]:
    """A part that failed outside any test, in its build for one, still counts as a failure."""
    reports = sorted(status_file.parent.glob(f"{status_file.stem}*.xml"))
    results = [result for report in reports for result in from_junit(report)]
    if int(status_file.read_text()) and all(outcome != "failed" for _, outcome in results):
        results.append(("did not finish", "failed"))
    return results


def summarise(directory: Path) -> int:
    totals: Counter[str] = Counter()
    for status_file in sorted(directory.glob("*.status")):
        results = part_results(status_file)
        totals.update(outcome for _, outcome in results)
        for name in sorted({name for name, outcome in results if outcome == "failed"}):
            print(f"FAILED {status_file.stem}: {name}")
    print(f"{totals['passed']} passed, {totals['failed']} failed, {totals['skipped']} skipped")
    return 1 if totals["failed"] else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["from-automake", "summarise"])
    parser.add_argument("directory", type=Path)
    arguments = parser.parse_args()
    if arguments.action == "summarise":
        return summarise(arguments.directory)
    print(to_junit(from_automake(arguments.directory)))
    return 0


if __name__ == "__main__":
    sys.exit(main())
