"""Hosts made of network namespaces on this machine, for an MPI job over TCP.

Each has a name, an address, and a disk and shared memory of its own. A bridge in one more namespace joins them, and
mpiexec runs there. None has a route out, and the machine's own network is not touched.
"""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import pytest

from tests.distributed.launcher import ENVIRONMENT, MPIEXEC, SECONDS

NAMES = ("ash", "birch", "cedar")
ADDRESSES = {name: f"10.77.0.{k}" for k, name in enumerate(("head", *NAMES), 1)}

# What mpiexec calls in place of rsh, with a host's name and a command.
ENTER = """#!/bin/sh
export HOST="$1"; shift
exec ip netns exec "$PREFIX$HOST" unshare --uts --mount sh -ec '
    echo "$HOST" > /proc/sys/kernel/hostname
    mount --bind "$FOLDER/hosts" /etc/hosts
    mount --bind "$FOLDER/nsswitch.conf" /etc/nsswitch.conf
    mount --bind "$FOLDER/$HOST" "$FOLDER/disk"
    mount -t tmpfs tmpfs /dev/shm
    cd "$FOLDER/disk"
    eval exec "$*"' sh "$@"
"""


def ip(words):
    return subprocess.run(["ip", *words.split()], check=True, capture_output=True, text=True, timeout=30).stdout


class Cluster:
    """A job's working folder has the same path on every host, and shows what is in ``folder / name``."""

    def __init__(self, folder):
        self.folder, self.prefix = folder, f"lagraphpy-{os.getpid()}-"
        for name in ("disk", *ADDRESSES):
            (folder / name).mkdir()
        lines = [f"{address} {name}\n" for name, address in ADDRESSES.items()]
        (folder / "hosts").write_text("127.0.0.1 localhost\n" + "".join(lines))
        (folder / "nsswitch.conf").write_text("hosts: files\n")
        (folder / "enter").write_text(ENTER)
        (folder / "enter").chmod(0o755)

    def connect(self):
        head = f"-n {self.prefix}head"
        ip(f"{head} link add eth0 type bridge")
        for name, address in ADDRESSES.items():
            host = f"-n {self.prefix}{name}"
            if name != "head":
                ip(f"{head} link add {name} type veth peer name eth0 netns {self.prefix}{name}")
                ip(f"{head} link set {name} master eth0 up")
            ip(f"{host} address add {address}/24 dev eth0")
            ip(f"{host} link set eth0 up")
            ip(f"{host} link set lo up")

    def run(self, *command):
        """Run a command on the head."""
        environment = os.environ | ENVIRONMENT | {"PREFIX": self.prefix, "FOLDER": str(self.folder)}
        environment |= {"UCX_TLS": "tcp,self", "UCX_NET_DEVICES": "eth0", "FI_PROVIDER": "tcp", "OMP_NUM_THREADS": "1"}
        words = [self.folder / "enter", "head", shlex.join(map(str, command))]
        options = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True, "timeout": SECONDS + 10}
        return subprocess.run(words, env=environment, **options)

    def launch(self, *arguments):
        """Run Python as one rank on each host."""
        launcher = "-launcher", "rsh", "-launcher-exec", self.folder / "enter", "-iface", "eth0"
        return self.run(MPIEXEC, *launcher, "-hosts", ",".join(NAMES), "-n", len(NAMES), sys.executable, *arguments)

    def processes(self, name):
        return [int(process) for process in ip(f"netns pids {self.prefix}{name}").split()]

    def remove(self, name):
        for process in self.processes(name):
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
        ip(f"netns delete {self.prefix}{name}")


@contextmanager
def cluster(folder):
    """Make the hosts, and remove them with whatever still runs on them. Skip where they cannot be made."""
    if not all(map(shutil.which, ("ip", "unshare", "mount"))) or os.geteuid():
        pytest.skip("hosts in network namespaces need root, iproute2 and util-linux")
    if "HYDRA" not in subprocess.run([MPIEXEC, "--version"], capture_output=True, text=True).stdout:
        pytest.skip("hosts in network namespaces are started with MPICH's mpiexec")
    hosts = Cluster(folder)
    with ExitStack() as made:
        try:
            for name in ADDRESSES:
                ip(f"netns add {hosts.prefix}{name}")
                made.callback(hosts.remove, name)
            hosts.connect()
            hosts.run("true").check_returncode()
        except subprocess.CalledProcessError as error:
            pytest.skip(f"this machine does not allow hosts in network namespaces: {error.stderr.strip()}")
        yield hosts
