# SPDX-License-Identifier: GPL-2.0-or-later
"""Finding FRR's programs and ours, in a checkout or on an installed system."""

import functools
import os
import shutil
from pathlib import Path

from .errors import LabError

CHECKOUT = Path(__file__).resolve().parents[3]
_INSTALLED = ("usr/libexec/mrtd", "usr/lib/frr", "usr/lib/*/frr/modules", "usr/local/bin",
              "usr/bin")


def _stage(name: str) -> Path | None:
    # Only mrtd can come from a sanitizer build: a stock daemon could not load its modules.
    if name == "mrtd" and "MRTLAB_MRTD_STAGE" in os.environ:
        return Path(os.environ["MRTLAB_MRTD_STAGE"]).resolve()
    if "MRTLAB_STAGE" in os.environ:
        return Path(os.environ["MRTLAB_STAGE"]).resolve()
    if (CHECKOUT / "configure.ac").exists():
        return CHECKOUT / "build" / "stage"
    return None


def find(name: str, root: Path | None = None) -> Path | None:
    """A file by name: freshly built if there is one, else installed. `root` has only its own."""
    return _find(name, root, None if root else _stage(name))


@functools.cache
def _find(name: str, root: Path | None, stage: Path | None) -> Path | None:
    built = list(stage.rglob(name)) if stage else []
    installed = [path for folder in _INSTALLED
                 for path in (root or Path("/")).glob(f"{folder}/{name}")]
    for path in built + installed:
        if path.is_file():
            return path
    on_path = None if root else shutil.which(name)
    return Path(on_path) if on_path else None


def require(name: str, root: Path | None = None) -> Path:
    path = find(name, root)
    if path is None:
        where = f" in {root}" if root else ""
        raise LabError(f"cannot find {name}{where}: run ./run build, or install frr and mrtd")
    return path


def environment(program: str) -> dict[str, str]:
    """The environment in which a freshly built program finds the libmrt built with it."""
    result = dict(os.environ, VTYSH_PAGER="cat")
    library = _find("libmrt.so", None, _stage(program))
    if library:
        result["LD_LIBRARY_PATH"] = str(library.parent)
    return result
