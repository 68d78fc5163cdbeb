# SPDX-License-Identifier: GPL-2.0-or-later
"""Public networks give the counts that were found for them independently."""

import pytest
from planner import CONFORMANCE, data, listed_in


@pytest.mark.parametrize("row", listed_in("native/counts.tsv"))
def test_files_as_published(row):
    report = data("report", "--rows=lowpoint", CONFORMANCE / "native" / row["file"])
    columns = {"routers": "nodes", "links": "links", "selfLoops": "self_loops",
               "parallelLinks": "parallel", "isolatedNodes": "isolated",
               "components": "components", "duplicateLabels": "duplicate_labels"}
    report["links"] += report["selfLoops"]
    assert {key: report[key] for key in columns} == {
        key: int(row[column]) for key, column in columns.items()}


@pytest.mark.parametrize("row", listed_in("coverage.tsv"))
def test_coverage(row):
    report = data("report", CONFORMANCE / "cases" / f"{row['name']}.csv")
    columns = {"scenarios": "triples", "protectable": "protectable", "lfa": "lfa",
               "lfaRlfa": "lfa_rlfa", "mrt": "mrt"}
    assert (report["routers"], report["links"]) == (int(row["nodes"]), int(row["links"]))
    assert {key: report["nodeProtection"][key] for key in columns} == {
        key: int(row[column]) for key, column in columns.items()}
    for protection in report["nodeProtection"], report["linkProtection"]:
        assert {each["repaired"] for each in protection["pathLengths"]
                if each["construction"]} == {protection["protectable"]}
