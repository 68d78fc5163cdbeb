# SPDX-License-Identifier: GPL-2.0-or-later
"""What has been measured, a file for each figure, so that a run can be made in parts."""

import json
import os
from pathlib import Path
from typing import Any

from .cuts import Case


class Results:
    def __init__(self, folder: Path, keep: bool) -> None:
        self._folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        if not keep:
            for path in folder.glob("outage-*.json"):
                path.unlink()

    def _save(self, name: str, values: object) -> None:
        text = json.dumps({"values": values, "load": os.getloadavg()[0]})
        (self._folder / f"outage-{name}.json").write_text(text + "\n")

    def _load(self, name: str) -> Any:
        path = self._folder / f"outage-{name}.json"
        return json.loads(path.read_text())["values"] if path.exists() else ()

    def save_outages(self, case: Case, kind: str, outages_ms: list[float]) -> None:
        self._save(f"{case.igp}-{case.prefixes}-{case.setup}-{kind}", outages_ms)

    def outages(self, case: Case, kind: str) -> list[float]:
        return list(self._load(f"{case.igp}-{case.prefixes}-{case.setup}-{kind}"))

    def sizes(self) -> list[int]:
        return sorted({int(path.name.split("-")[2])
                       for path in self._folder.glob("outage-*-*.json")})

    def save_rates(self, rates: dict[str, float]) -> None:
        self._save("rate", rates)

    def rates(self) -> dict[str, float]:
        return dict(self._load("rate"))
