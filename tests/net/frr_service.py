# SPDX-License-Identifier: GPL-2.0-or-later
"""A lab router whose daemons FRR's own scripts start and watch, as on a real one."""

import os
import shutil
from pathlib import Path

from mrtlab import Timers, wait_until
from mrtlab.daemon import Daemon

DIVERTED = ("bin/vtysh", "lib/frr/frrcommon.sh")
ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "VTYSH_PAGER": "cat"}
# These tests count every packet, so a stall of the machine must not end an adjacency.
PATIENT = Timers(dead_s=20)


class WatchedDaemon(Daemon):
    """The lab talks to it, but neither starts nor stops it."""

    running = True

    def ask_to_stop(self):
        pass

    def hang_up(self):
        self.kill()  # With no process of its own, this only closes the connection.


class FrrService:
    def __init__(self, router, igp_daemon):
        self.router = router
        self.etc = router.folder / "etc"
        parts = [self.etc / f"{name}.conf" for name in router.daemons]
        self.write("frr.conf", "".join(part.read_text() for part in parts))
        for part in parts:
            part.unlink()
        self._names = ["zebra", igp_daemon, "mrtd"]
        options = {igp_daemon: router[igp_daemon].lab_arguments}
        self.write("daemons", "".join(
            f'{name}=yes\n{name}_options="-A 127.0.0.1 --log file:/run/mrtlab/{name}.log '
            f'{" ".join(options.get(name, ()))}"\n' for name in self._names))
        router.daemons = {}
        self.run("mount", "-t", "tmpfs", "tmpfs", "/var/log/frr")

    def overlay_stage(self):
        """For this router alone, lays the staged build over /usr as the package would."""
        stage = Path(os.environ.get("MRTLAB_STAGE", Path(__file__).parents[2] / "build/stage"))
        diversions = self.router.folder / "diversions"
        for name in DIVERTED:
            link, stock = diversions / name, Path(f"/usr/{name}.distrib")
            link.parent.mkdir(parents=True)
            link.symlink_to(f"/usr/libexec/mrtd/{link.name}")
            shutil.copy(stock if stock.exists() else f"/usr/{name}", f"{link}.distrib")
        self.run("mount", "-t", "overlay", "overlay", "/usr",
                 "-o", f"lowerdir={diversions}:{stage.resolve()}/usr:/usr")

    def write(self, name, text):
        owner = self.etc.stat()
        (self.etc / name).write_text(text)
        os.chown(self.etc / name, owner.st_uid, owner.st_gid)

    def read(self, name):
        return (self.etc / name).read_text()

    def run(self, *command, check=True):
        # Daemons would inherit a pipe and hold it open.
        output = self.router.folder / "output"
        with output.open("w") as file:
            status = self.router.namespace.spawn(command, own_files=True, env=ENVIRONMENT,
                                                 stdout=file, stderr=file).wait(300)
        assert status == 0 or not check, f"{command}: {output.read_text()}"
        return output.read_text()

    def vtysh(self, *commands, check=True):
        return self.run("vtysh", *(word for line in commands for word in ("-c", line)), check=check)

    def init_script(self, action):
        self.hang_up()
        return self.run("/usr/lib/frr/frrinit.sh", action)

    def start(self, with_mrtd=True):
        self.init_script("start")
        self.attach(with_mrtd)

    def attach(self, with_mrtd=True):
        """Tells the lab which daemons run."""
        self.hang_up()
        self.router.daemons = {
            name: WatchedDaemon(name, self.router.name, self.router.namespace, self.router.folder,
                                self.router.system)
            for name in self._names if with_mrtd or name != "mrtd"}

    def stop(self):
        self.init_script("stop")
        self.router.daemons = {}

    def pid(self, daemon):
        """As the router sees it; None unless the daemon runs."""
        path = self.router.folder / f"run/{daemon}.pid"
        pid = path.read_text().strip() if path.exists() else ""
        alive = pid and Path(f"/proc/{self.router.namespace.pid}/root/proc/{pid}").exists()
        return pid if alive else None

    def crash(self, daemon):
        """Kills a daemon, and waits for watchfrr to start another."""
        old = self.pid(daemon)
        self.run("sh", "-c", f"kill -KILL {old}")
        self.hang_up()
        wait_until(lambda: self.pid(daemon) not in (old, None), f"a new {daemon}", 120)

    def hang_up(self):
        for daemon in self.router.daemons.values():
            daemon.hang_up()

    def kernel_traces(self):
        """The rules, routes and devices that mrtd leaves in the kernel while it runs."""
        usual = ("local", "main", "default")
        return ([rule for family in (4, 6) for rule in self.router.rules(family)
                 if rule.get("table") not in usual]
                + [route for route in self.router.routes("all")
                   if route.get("table", "main") not in usual]
                + [link for link in self.router.ip("link") if link["ifname"] == "mrt0"])
