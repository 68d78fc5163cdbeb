# SPDX-License-Identifier: GPL-2.0-or-later
"""One FRR daemon of one router: its process, its log and its vty socket."""

import contextlib
import json
import os
import re
import signal
import socket
import subprocess
from pathlib import Path
from typing import Any

from . import programs
from .errors import LabError, wait_until
from .namespace import Namespace

_FAULT = re.compile(r"^.*(?:(?:ERROR|WARNING): \w+Sanitizer|runtime error:|Received signal \d+"
                    r"|assertion \(.*\) failed|on config line \d+|processing failure).*$", re.M)
_CMD_SUCCESS = 0


class CommandRefused(LabError):
    """A daemon answered a command with an error."""


class Daemon:
    def __init__(self, name: str, router: str, namespace: Namespace, folder: Path,
                 system: programs.System) -> None:
        self.name = name
        self.program: str | None = None  # Replaces the staged or installed one.
        self.arguments: list[str] = []
        self.lab_arguments: list[str] = []  # What the lab itself needs, whatever a test sets.
        self.environment = system.environment(name)
        self.config_path = folder / "etc" / f"{name}.conf"
        self.log_path = folder / f"{name}.log"
        self._label = f"{name} on {router}"
        self._namespace = namespace
        self._system = system
        self._process: subprocess.Popen[str] | None = None
        self._vty: socket.socket | None = None
        self._bad_exits: list[str] = []
        self.paused = False

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def pid(self) -> int:
        if self._process is None:
            raise LabError(f"{self._label} is not running")
        return self._process.pid

    @property
    def log(self) -> str:
        return self.log_path.read_text(errors="replace") if self.log_path.exists() else ""

    def start(self, *, wait: bool = True) -> None:
        if self.running:
            raise LabError(f"{self._label} is already running")
        self._note_end(expected=())
        command = [self.program or self._system.command(self.name),
                   "-f", f"/etc/frr/{self.name}.conf", "--log", "stdout",
                   *([] if "-P" in self.arguments else ["-P", "0"]),
                   *self.arguments, *self.lab_arguments]
        with self.log_path.open("a") as log:
            self._process = self._namespace.spawn(
                command, own_files=True, env=self.environment, start_new_session=True,
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        if wait:
            self.wait_ready()

    def wait_ready(self) -> None:
        wait_until(self._connect, f"{self._label} to answer", 60)
        if self.name == "bfdd":
            # On a busy machine it would miss its deadlines, and report failures that are none.
            with contextlib.suppress(PermissionError):
                os.sched_setscheduler(self.pid, os.SCHED_RR, os.sched_param(10))

    def stop(self) -> None:
        """End with SIGTERM. Any exit status but 0 counts as a fault."""
        self.ask_to_stop()
        self.wait_stopped()

    def ask_to_stop(self) -> None:
        if self.running:
            self.resume()
            self.signal(signal.SIGTERM)
        else:
            self._note_end(expected=())

    def wait_stopped(self) -> None:
        try:
            if self._process:
                self._process.wait(60)
        except subprocess.TimeoutExpired:
            self._bad_exits.append(f"{self._label} ignored SIGTERM")
            self.kill()
        self._note_end(expected=(0, -signal.SIGTERM))

    def kill(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
        self._note_end(expected=(-signal.SIGKILL,))

    def restart(self) -> None:
        self.stop()
        self.start()

    def pause(self) -> None:
        self.signal(signal.SIGSTOP)
        self.paused = True

    def resume(self) -> None:
        self.signal(signal.SIGCONT)
        self.paused = False

    def signal(self, number: int) -> None:
        if self._process is None:
            raise LabError(f"{self._label} is not running")
        self._process.send_signal(number)

    def resident_bytes(self) -> int:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return 1024 * int(status.split("VmRSS:")[1].split()[0])

    def cpu_seconds(self) -> float:
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def faults(self) -> list[str]:
        """Crashes, unasked exits, sanitizer reports and refused configuration so far."""
        if not self.running:
            self._note_end(expected=())
        return self._bad_exits + [f"{self._label}: {line}" for line in _FAULT.findall(self.log)]

    def _note_end(self, expected: tuple[int, ...]) -> None:
        if self._process and self._process.returncode not in expected:
            self._bad_exits.append(f"{self._label} ended with status {self._process.returncode}")
        self._process = None
        self.paused = False
        if self._vty:
            self._vty.close()
            self._vty = None

    def _connect(self) -> bool:
        if not self.running:
            raise LabError(f"{self._label} is not running. Its log ends:\n{self.log[-1500:]}")
        if self._vty is None:
            vty = socket.socket(socket.AF_UNIX)
            vty.settimeout(60)
            if vty.connect_ex(f"/proc/{self._namespace.pid}/root/run/frr/{self.name}.vty"):
                vty.close()
                return False
            self._vty = vty
            self.command("enable")
        return True

    def command(self, line: str) -> str:
        """Run one command as vtysh would: NUL after it, three NULs and a status after the reply."""
        if self._vty is None:
            self.wait_ready()
        assert self._vty
        reply = bytearray()
        try:
            self._vty.sendall(line.encode() + b"\0")
            while reply[-4:-1] != b"\0\0\0":
                chunk = self._vty.recv(1 << 16)
                if not chunk:
                    raise ConnectionResetError("connection closed")
                reply += chunk
        except OSError as error:
            raise LabError(f"{self._label} did not answer {line!r}: {error}. "
                           f"Its log ends:\n{self.log[-1500:]}") from None
        text = reply[:-4].decode(errors="replace")
        if reply[-1] != _CMD_SUCCESS:
            raise CommandRefused(f"{self._label} refused {line!r}: {text.strip()}")
        return text

    def json(self, line: str) -> Any:
        """Run a command, adding the word json, and parse its reply."""
        return json.loads(self.command(f"{line} json") or "{}")

    def configure(self, *lines: str) -> None:
        self.command("configure terminal")
        try:
            for line in "\n".join(lines).splitlines():
                self.command(line)
        finally:
            if self.running:
                self.command("end")
