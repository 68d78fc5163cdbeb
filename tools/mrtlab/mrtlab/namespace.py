# SPDX-License-Identifier: GPL-2.0-or-later
"""Linux namespaces that have no name, and so neither clash nor outlive their lab."""

import contextlib
import ctypes
import os
import shlex
import socket
import subprocess
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from .errors import LabError

_LIBC = ctypes.CDLL(None, use_errno=True)
_THREADS = 32

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """On a busy machine a short program mostly waits for its turn, so many should wait at once."""
    with ThreadPoolExecutor(_THREADS) as pool:
        return list(pool.map(work, items))


def _set_namespace(descriptor: int) -> None:
    if _LIBC.setns(descriptor, 0) != 0:
        raise LabError(f"cannot enter a namespace: {os.strerror(ctypes.get_errno())}")


@contextlib.contextmanager
def _visiting(pid: int, kind: str) -> Iterator[None]:
    """Move this thread into one of a process's namespaces, and back."""
    with open(f"/proc/thread-self/ns/{kind}") as home, open(f"/proc/{pid}/ns/{kind}") as away:
        _set_namespace(away.fileno())
        try:
            yield
        finally:
            _set_namespace(home.fileno())


def _hold(unshare: Sequence[str], script: str) -> "subprocess.Popen[str]":
    """Run a script in new namespaces, which then last until our end of a pipe closes."""
    # With SIGCHLD ignored, the kernel reaps the orphans that a first process inherits.
    script += "\necho ready\nexec env --ignore-signal=CHLD cat"
    holder = subprocess.Popen(["unshare", *unshare, "sh", "-ec", script], text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, start_new_session=True)
    assert holder.stdout
    answer = holder.stdout.readline()
    if answer != "ready\n":
        raise LabError(f"cannot make namespaces: {answer}{holder.communicate()[0]}".strip())
    return holder


class Sandbox:
    """A PID namespace: when the lab ends, even by SIGKILL, the kernel ends all inside."""

    def __init__(self) -> None:
        if os.geteuid() != 0:
            raise LabError("network namespaces need root: run this with sudo")
        self._holder = _hold(["--pid", "--fork"], "")
        self._children: list[subprocess.Popen[str]] = []
        self._lock = threading.Lock()

    def _adopt(self, child: "subprocess.Popen[str]") -> "subprocess.Popen[str]":
        with self._lock:
            self._children = [other for other in self._children if other.returncode is None]
            self._children.append(child)
        return child

    def spawn(self, command: Sequence[str], **options: Any) -> "subprocess.Popen[str]":
        with _visiting(self._holder.pid, "pid_for_children"):
            return self._adopt(subprocess.Popen(command, text=True, **options))

    def hold(self, unshare: Sequence[str], script: str) -> int:
        with _visiting(self._holder.pid, "pid_for_children"):
            return self._adopt(_hold(unshare, script)).pid

    def close(self) -> None:
        for child in self._children:
            child.kill()
        # The namespace ends only when we have reaped our children in it.
        for process in [*self._children, self._holder]:
            for pipe in (process.stdin, process.stdout, process.stderr):
                with contextlib.suppress(BrokenPipeError):
                    if pipe:
                        pipe.close()
            process.wait()


def _private_folders(folder: Path, root: Path) -> str:
    """A script that gives a node its own /run, /etc/frr and /var/tmp, all kept in `folder`."""
    own, top = shlex.quote(str(folder)), shlex.quote(str(root))
    script = f"""
        cd {own}
        mount -n -t proc proc {top}/proc
        mount -n -t tmpfs -o mode=755 tmpfs {top}/run
        mkdir {top}/run/frr {top}/run/mrtlab
        mount -nc --bind . {top}/run/mrtlab
        mount -nc --bind run {top}/run/frr
        mount -nc --bind etc {top}/etc/frr
        mount -nc --bind tmp {top}/var/tmp
        mount -n -t sysfs sysfs {top}/sys
    """
    if root != Path("/"):
        script += f"""
            mount -n --rbind /dev {top}/dev
            exec chroot {top} sh -c 'echo ready; exec cat'
        """
    return script


class Namespace:
    """One network stack and, given a folder, its own view of FRR's files."""

    def __init__(self, sandbox: Sandbox, folder: Path | None = None,
                 root: Path | None = None) -> None:
        self._sandbox = sandbox
        if folder:
            script = _private_folders(folder, root or Path("/"))
            self.pid = sandbox.hold(["--net", "--mount"], script)
        else:
            self.pid = sandbox.hold(["--net"], "")
        self.path = f"/proc/{self.pid}/ns/net"

    def spawn(self, command: Sequence[str], *, own_files: bool = False,
              **options: Any) -> "subprocess.Popen[str]":
        """Start a program here. With `own_files` it sees the node's folders, not the host's."""
        enter = ["nsenter", f"--target={self.pid}", "--net"]
        if own_files:
            enter += ["--mount", "--root", "--wd"]
        return self._sandbox.spawn([*enter, *command], **options)

    def run(self, command: Sequence[str], *, stdin: str = "", check: bool = True,
            timeout: float = 120, **options: Any) -> "subprocess.CompletedProcess[str]":
        process = self.spawn(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                             stderr=subprocess.PIPE, **options)
        try:
            output, errors = process.communicate(stdin, timeout)
        except subprocess.TimeoutExpired:
            process.kill()
            raise LabError(f"{shlex.join(command)} did not end within {timeout:g} s") from None
        if check and process.returncode != 0:
            raise LabError(f"{shlex.join(command)} failed: {(errors + output).strip()}")
        return subprocess.CompletedProcess(command, process.returncode, output, errors)

    def ip_batch(self, commands: Sequence[str]) -> None:
        self.run(["ip", "-batch", "-"], stdin="\n".join(commands) + "\n")

    def socket(self, family: int, kind: int, protocol: int = 0) -> socket.socket:
        with _visiting(self.pid, "net"):
            return socket.socket(family, kind, protocol)

    def set_sysctls(self, settings: dict[str, str], *, optional: bool = False) -> None:
        with _visiting(self.pid, "net"):
            for name, value in settings.items():
                if not name.startswith("net."):
                    raise LabError(f"sysctl {name} would change the host, not one router")
                path = Path("/proc/sys", *name.split("."))
                if path.exists() or not optional:
                    path.write_text(value)

    def read_proc(self, name: str) -> str:
        """A file of /proc/net, as seen from here."""
        return Path(f"/proc/{self.pid}/net/{name}").read_text()
