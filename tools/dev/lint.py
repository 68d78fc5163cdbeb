#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs every linter on the files that it applies to. Needs a configured build in $MRTD_BUILD."""

import argparse
import hashlib
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

from includes import misplaced_includes
from results import to_junit

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MRTD_BUILD", TOP / "build/obj"))
CACHE = TOP / "build/cache"
LANGUAGES = {".c": "c", ".h": "header", ".py": "python", ".sh": "shell", ".yang": "yang",
             ".js": "javascript"}
COMPILATION = re.compile(r"(?<!\S)(-DMRTD_VERSION\S* .*?) -MT .* -c -o .*?([\w./-]+\.c)\b[ &\\]*$")

Job = Callable[[], str]  # Returns its complaints.


def output_of(*command: str | Path, directory: Path = TOP) -> str:
    return subprocess.run(command, cwd=directory, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def complaints(*command: str | Path, directory: Path = TOP) -> str:
    run = subprocess.run(command, cwd=directory, stdout=subprocess.PIPE,
                         stderr=subprocess.STDOUT, text=True, errors="replace")
    return (run.stdout or f"{command[0]} ended with {run.returncode}\n") if run.returncode else ""


def project_files() -> list[Path]:
    if (TOP / ".git").exists():
        names = output_of("git", "-c", f"safe.directory={TOP}", "ls-files", "-z", "--cached",
                          "--others", "--exclude-standard").split("\0")
        return [TOP / name for name in names if (TOP / name).is_file()]
    folders = (".ci", "lib", "mrtd", "tests", "tools", "yang")
    return [TOP / "run"] + [path for folder in folders for path in (TOP / folder).rglob("*")
                            if path.is_file()]


def language_of(path: Path) -> str | None:
    if path.suffix in LANGUAGES:
        return LANGUAGES[path.suffix]
    first_line = path.read_bytes().partition(b"\n")[0]
    if not first_line.startswith(b"#!"):
        return None
    return "python" if b"python" in first_line else "shell" if b"sh" in first_line else None


def compiler_flags(sources: list[Path]) -> dict[Path, list[str]]:
    """Asks make how it would compile each source, so that clang-tidy sees the same code."""
    output_of("make", "built-sources", directory=BUILD)
    pretend_changed = [f"--what-if={os.path.relpath(source, BUILD)}" for source in sources]
    plan = output_of("make", "--dry-run", "V=1", *pretend_changed, "compiled", directory=BUILD)
    matches = filter(None, map(COMPILATION.search, plan.splitlines()))
    flags = {}
    for match in matches:
        source = (BUILD if match[2].startswith(".") else TOP) / match[2]
        flags[source.resolve()] = shlex.split(match[1])
    return flags


@cache
def tidy_settings(folder: Path) -> str:
    return output_of("clang-tidy", "--dump-config", folder / "any.c", "--")


def clang_tidy(source: Path, flags: list[str] | None) -> str:
    """Skips a source that has passed before with the same text, headers, flags and checks."""
    if flags is None:
        return f"{source}: no subdir.am builds this file\n"
    text = subprocess.run(["cc", "-E", "-CC", "-dD", *flags, source], cwd=BUILD,
                          capture_output=True).stdout
    settings = tidy_settings(source.parent) + " ".join(flags)
    stamp = CACHE / "clang-tidy" / hashlib.sha256(text + settings.encode()).hexdigest()
    if text and stamp.exists():
        return ""
    found = complaints("clang-tidy", "--quiet", source, "--", *flags, directory=BUILD)
    if not found:
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.touch()
    return found


def missing_licences(paths: list[Path]) -> str:
    return "".join(f"{path}: no SPDX-License-Identifier at the top\n" for path in paths
                   if b"SPDX-License-Identifier" not in path.read_bytes()[:200])


def mypy(paths: list[Path]) -> str:
    # Scripts without a suffix are all named __main__, so each needs a run of its own.
    modules = [path for path in paths if path.suffix == ".py"]
    runs = [[path] for path in paths if path not in modules] + ([modules] if modules else [])
    return "".join(complaints("/usr/bin/python3", "-m", "mypy", *run) for run in runs)


def jobs_for(paths: list[Path]) -> Iterator[tuple[str, Job]]:
    languages = {path: language_of(path) for path in paths}

    def written_in(*wanted: str) -> list[Path]:
        return [path for path in paths if languages[path] in wanted]

    yield "licences", partial(missing_licences, written_in(*LANGUAGES.values()))
    if files := written_in("c", "header"):
        yield "clang-format", partial(complaints, "clang-format", "--dry-run", "--Werror", *files)
        yield "includes", partial(misplaced_includes, TOP, project_files())
    if files := written_in("shell"):
        yield "shellcheck", partial(complaints, "shellcheck", "--external-sources", *files)
    if files := written_in("javascript"):
        # Only Debian's own build of Node.js looks for modules there.
        yield "eslint", partial(complaints, "env", "NODE_PATH=/usr/share/nodejs", "eslint",
                                "--format=unix", *files)
    if files := written_in("python"):
        yield "flake8", partial(complaints, "/usr/bin/python3", "-m", "flake8", *files)
        yield "mypy", partial(mypy, [path for path in files if TOP / "tests" not in path.parents])
    if files := written_in("c"):
        flags = compiler_flags(files)
        for source in files:
            yield "clang-tidy", partial(clang_tidy, source, flags.get(source))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--junit", type=Path, help="write the results to this file")
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders (default: all)")
    arguments = parser.parse_args()

    chosen = [path.resolve() for path in arguments.paths] or [TOP]
    files = project_files()
    for path in chosen:
        if not any(file.is_relative_to(path) for file in files):
            parser.error(f"{path} is not part of the project")
    jobs = list(jobs_for([file for file in files if any(map(file.is_relative_to, chosen))]))

    outcomes = {linter: "passed" for linter, _ in jobs}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        running = [(linter, pool.submit(job)) for linter, job in jobs]
        for done, (linter, future) in enumerate(running, 1):
            if found := future.result():
                print(found, end="", flush=True)
                outcomes[linter] = "failed"
            if done % 20 == 0:
                print(f"lint: {done} of {len(jobs)}", flush=True)
    print("lint:", ", ".join(f"{linter} {outcome}" for linter, outcome in outcomes.items()))
    if arguments.junit:
        arguments.junit.write_text(to_junit(outcomes.items()))
    return int("failed" in outcomes.values())


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"lint: {error.cmd[0]} failed")
