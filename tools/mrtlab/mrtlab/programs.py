# SPDX-License-Identifier: GPL-2.0-or-later
"""Finding FRR's programs and ours, in a checkout or on an installed system."""

import functools
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from .errors import LabError

CHECKOUT = Path(__file__).resolve().parents[3]
_INSTALLED = ("usr/local/libexec/mrtd", "usr/libexec/mrtd", "usr/lib/frr", "usr/lib/*/frr/modules",
              "usr/local/bin", "usr/bin")


@functools.cache
def _find(name: str, root: Path, stage: Path | None) -> Path | None:
    built = list((root / stage.relative_to("/")).rglob(name)) if stage else []
    installed = [path for folder in _INSTALLED for path in root.glob(f"{folder}/{name}")]
    for path in built + installed:
        if path.is_file():
            return path
    on_path = shutil.which(name) if root == Path("/") else None
    return Path(on_path) if on_path else None


@dataclass(frozen=True)
class System:
    """A root folder. What is staged in it comes before what is installed."""

    root: Path = Path("/")
    stage: Path | None = None  # An absolute path, as seen from the root.

    def _stage_of(self, name: str) -> Path | None:
        if self.stage or self.root != Path("/"):
            return self.stage
        # Only mrtd can come from a sanitizer build: a stock daemon could not load its modules.
        if name == "mrtd" and "MRTLAB_MRTD_STAGE" in os.environ:
            return Path(os.environ["MRTLAB_MRTD_STAGE"]).resolve()
        if "MRTLAB_STAGE" in os.environ:
            return Path(os.environ["MRTLAB_STAGE"]).resolve()
        return CHECKOUT / "build" / "stage" if (CHECKOUT / "configure.ac").exists() else None

    def find(self, name: str) -> Path | None:
        """A file by name, as the host sees it."""
        return _find(name, self.root, self._stage_of(name))

    def require(self, name: str) -> Path:
        path = self.find(name)
        if path is None:
            where = "" if self.root == Path("/") else f" in {self.root}"
            raise LabError(f"cannot find {name}{where}: run ./run build, or install frr and mrtd")
        return path

    def command(self, name: str) -> str:
        """A program by name, as seen from the root."""
        return str("/" / self.require(name).relative_to(self.root))

    def environment(self, program: str) -> dict[str, str]:
        """The environment in which a staged program finds the libmrt built with it."""
        result = dict(os.environ, VTYSH_PAGER="cat")
        library = _find("libmrt.so", self.root, self._stage_of(program))
        if library:
            result["LD_LIBRARY_PATH"] = str("/" / library.parent.relative_to(self.root))
        return result


HOST = System()
