"""Each host is a network namespace of the test's own, with no way out but a bridge to the others."""

import shutil
import subprocess
import time

import pytest

from labfed.running.key_files import write_keys

COORDINATOR = "10.77.0.1:5555"
OUT = ["--out", "out", "--no-report"]


class Network:
    """Each namespace lasts as long as the process that holds it, so nothing is left on the machine."""

    def __init__(self):
        self.holders = {}

    def enter(self, name):
        return ["nsenter", f"--net=/proc/{self.holders[name].pid}/ns/net"]

    def ip(self, name, *commands):
        subprocess.run([*self.enter(name), "ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)

    def add(self, name):
        command = ["unshare", "--net", "sh", "-c", "echo ready; exec cat"]
        holder = self.holders[name] = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if not holder.stdout.readline():
            raise subprocess.CalledProcessError(holder.wait(), command)
        number = len(self.holders)
        if name == "coordinator":
            self.ip(name, "link add name br0 type bridge", "addr add 10.77.0.1/24 dev br0", "link set br0 up")
        else:
            pair = f"link add name to-{name} type veth peer name eth0 netns {holder.pid}"
            self.ip("coordinator", pair, f"link set to-{name} master br0 up")
            self.ip(name, f"addr add 10.77.0.{number}/24 dev eth0", "link set eth0 up")
        return self.enter(name)

    def cut(self, name):
        self.ip("coordinator", f"link set to-{name} nomaster")


@pytest.fixture
def network():
    if not all(map(shutil.which, ["unshare", "nsenter", "ip"])):
        pytest.skip("network namespaces need Linux with unshare, nsenter and ip")
    network = Network()
    try:
        try:
            network.add("coordinator")
            network.add("spare")
        except subprocess.CalledProcessError:
            pytest.skip("network namespaces with a bridge cannot be made here: that takes root")
        yield network
    finally:
        for holder in network.holders.values():
            holder.communicate()


@pytest.fixture
def deploy(network, start):
    def deploy(scenario, names, *settings):
        arguments = ["--bind", "0.0.0.0:5555", "--keys", "keys/coordinator.key", *OUT, *settings]
        coordinator = start("coordinator", scenario, *arguments, host=network.enter("coordinator"))
        joining = ["--connect", COORDINATOR, *settings, "--keys"]
        return coordinator, {
            name: start("federate", scenario, name, *joining, f"keys/federate-{name}.key", host=network.add(name))
            for name in names
        }

    return deploy


def test_the_hospital_across_hosts_gives_the_inline_digests(deploy, start, manifest, run, load):
    short = ["warm_up=1 day", "duration=4 days", "follow_up=1 day", "replications=1"]
    start("keys", "hospital").ends(0, "federate-vans.key")
    settings = [word for setting in short for word in ("--set", setting)]
    coordinator, federates = deploy("hospital", load("hospital", *short).members, *settings)
    for each in (coordinator, *federates.values()):
        each.ends(0)
    assert manifest()["digests"] == run("hospital", *short, "deploy=inline").manifest["digests"]
    assert manifest()["conservation"][0]["finished"] > 100


def test_a_cut_link_ends_the_run_at_the_liveness_limit_and_names_the_federate(deploy, network, bench, tmp_path):
    write_keys(["wards", "lab"], tmp_path / "keys")
    coordinator, federates = deploy(bench, ["wards", "lab"], "--set", "federates.lab.pause=60")
    federates["lab"].says("working")
    cut = time.monotonic()
    network.cut("lab")
    coordinator.says('federate "lab", last granted day')
    assert 2 - 0.5 < time.monotonic() - cut < 2 + 3
    coordinator.ends(1, "its network was cut")
    federates["wards"].ends(1, 'federate "lab"')
    federates["lab"].ends(1, "the coordinator has gone", within=5)


def test_a_wrong_key_or_none_is_refused(deploy, network, start, bench, tmp_path):
    write_keys(["wards", "lab"], tmp_path / "keys")
    write_keys(["wards", "lab"], tmp_path / "others")
    start("coordinator", bench, "--bind", "0.0.0.0:5555", host=network.enter("coordinator")).ends(2, "needs keys")
    coordinator, _ = deploy(bench, [])
    federate = ["federate", bench, "lab", "--connect", COORDINATOR]
    start(*federate, host=network.enter("spare")).ends(2, "needs keys")
    start(*federate, "--keys", "others/federate-lab.key", host=network.enter("spare")).ends(2, "handshake fails")
    assert coordinator.process.poll() is None and "Joined" not in coordinator.output
