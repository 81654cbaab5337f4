"""Admission, and peers that break the protocol. Every socket here is the test's own, on loopback."""

import socket as plain_socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import zmq
from toy_federates import MINUTE, Scripted, arrange, chatter, inline, results

from federation import sockets, wire
from federation.admission import Place
from federation.contract import NEVER
from federation.errors import FederateError
from federation.hub import Hub
from federation.keys import CoordinatorKeys, FederateKeys, new_secret_key, public_key
from federation.limits import Limits
from federation.member import Dismissed, Member, Refused
from federation.networked import run_networked


@pytest.fixture
def threads():
    with ThreadPoolExecutor(4) as pool:
        yield pool


@pytest.fixture
def dealer():
    """Makes bare sockets, which say whatever the test likes."""
    context, made = zmq.Context(), []

    def dealer(hub):
        made.append(context.socket(zmq.DEALER))
        made[-1].rcvtimeo = 10_000
        made[-1].connect(hub.address)
        return made[-1]

    yield dealer
    context.destroy(linger=0)


@contextmanager
def open_hub(places, keys=None, **limits):
    hub = Hub("127.0.0.1:*", places, Limits(**{"join_limit": 20, "stall_limit": 20} | limits), keys)
    try:
        yield hub
    finally:
        hub.close("the test is over")


def play(address, name, keys=None, **presented):
    with Member(address, abandon=print, keys=keys) as member:
        member.join(name, 20, **presented)
        member.serve(Scripted)


def say(socket, *message):
    socket.send(wire.encode(*message)[0])


def hear(socket):
    while (message := wire.unpack(socket.recv()[1:])) == ["tick"]:
        pass
    return message


def answer(hub, socket):
    while not socket.poll(0):
        hub.receive()
    return hear(socket)


def refusal_of(hub, attempt):
    while not attempt.done():
        hub.receive()
    assert isinstance(attempt.exception(), Refused)
    return str(attempt.exception())


@pytest.mark.parametrize(
    ("join", "why"),
    [
        ([2, "a", "hash", ""], "protocol version 2, but the coordinator speaks version 1"),
        ([1, "a", "other", ""], "another scenario"),
        ([1, "z", "hash", ""], r"no such federate \(it has a\)"),
    ],
)
def test_both_sides_are_told_why_a_join_is_refused(dealer, join, why):
    with open_hub({"a": Place("hash")}, join_limit=0.05) as hub:
        say(peer := dealer(hub), "join", *join)
        kind, told = answer(hub, peer)
        with pytest.raises(FederateError, match=f'(?s)"a" never joined.*{why}') as failure:
            hub.gather()
    assert kind == "refused" and told in str(failure.value)


def test_a_name_is_taken_once_but_is_free_again_if_its_holder_leaves_before_the_run(dealer):
    with open_hub({"a": Place()}) as hub:
        first, second = dealer(hub), dealer(hub)
        say(first, "join", 1, "a", "", "")
        assert answer(hub, first) == ["welcome"]
        say(second, "join", 1, "a", "", "")
        assert answer(hub, second) == ["refused", "a federate of that name has already joined"]
        first.close(linger=0)
        while not hub.roll_call():
            hub.receive()
        say(second, "join", 1, "a", "", "")
        assert answer(hub, second) == ["welcome"]


@pytest.mark.parametrize(("name", "secret"), [("a", ""), ("a", "b's"), ("a", "é"), ("z", "a's")])
def test_a_local_run_admits_only_the_holder_of_that_names_secret(dealer, name, secret):
    with open_hub({"a": Place(secret="a's"), "b": Place(secret="b's")}) as hub:
        say(peer := dealer(hub), "join", 1, name, "", secret)
        assert answer(hub, peer) == ["refused", "its secret is wrong"]


def test_each_key_admits_its_own_name_and_no_other(threads):
    secret = {name: new_secret_key() for name in ("coordinator", "a", "b", "stranger")}
    public = {name: public_key(key) for name, key in secret.items()}
    allowed = {name: public[name] for name in "ab"}
    places = {name: Place(public_key=key) for name, key in allowed.items()}

    def attempt(name, holder, coordinator="coordinator"):
        return threads.submit(play, hub.address, name, holder and FederateKeys(secret[holder], public[coordinator]))

    with open_hub(places, CoordinatorKeys(secret["coordinator"], allowed)) as hub:
        assert "not among the allowed keys" in refusal_of(hub, attempt("a", "stranger"))
        assert "belongs to another federate" in refusal_of(hub, attempt("a", "b"))
        assert "only one side has keys" in refusal_of(hub, attempt("a", None))
        assert "another coordinator's public key" in refusal_of(hub, attempt("a", "a", "stranger"))
        assert hub.joined == []
        members = [attempt(name, name) for name in "ab"]
        hub.gather()
        links, scripts = [("a", "b", 0)], {"a": [[0, "post_many", "b", 3, wire.LARGEST_PART]], "b": []}
        outcome = run_networked(hub, *arrange(links, scripts), 100 * MINUTE)
        hub.close()
    assert results(outcome) == results(inline(links, scripts))
    assert [member.result() for member in members] == [None, None]


def test_strangers_cannot_stop_or_change_a_run(threads, dealer):
    links, federates = chatter(1)
    federates["a"]["pause"] = 0.02
    met = []

    def intrude(*_):
        if met:
            return
        for frames in ([b""], [b"\x00\xc1"], [b"a", b"b", b"c"], [b"\x01"], [bytes(2 * wire.LARGEST_PART)]):
            dealer(hub).send_multipart(frames)
        for message in (["failed", 0, "x"], ["reply", 0, [], NEVER, 0, 0], ["join", 1, "a", "", ""]):
            met.append(dealer(hub))
            say(met[-1], *message)
        with plain_socket.create_connection(("127.0.0.1", int(hub.address.rpartition(":")[2]))) as browser:
            browser.sendall(b"GET / HTTP/1.1\r\n\r\n")

    with open_hub({name: Place() for name in "abc"}) as hub:
        for name in "abc":
            threads.submit(play, hub.address, name)
        hub.gather()
        outcome = run_networked(hub, *arrange(links, federates), 100 * MINUTE, intrude)
        assert [hear(each)[0] for each in met] == ["refused"] * 3
    assert results(outcome) == results(inline(*chatter(1)))


@pytest.fixture
def bare_run(threads, dealer):
    """A run of one federate, played by a bare socket that has just been sent its first grant."""
    with open_hub({"a": Place()}, stall_limit=1) as hub:
        say(peer := dealer(hub), "join", 1, "a", "", "")
        hub.gather()
        run = threads.submit(run_networked, hub, *arrange([], {"a": []}), 10)
        assert [hear(peer)[0] for _ in range(3)] == ["welcome", "start", "advance"]
        yield peer, run
        run.exception()


def test_a_members_malformed_or_untimely_message_is_ignored_and_it_is_told(bare_run):
    peer, run = bare_run
    peer.send(b"\x00\xc1")
    peer.send_multipart([wire.encode("failed", 0, "x")[0], b"more"])
    say(peer, "records", {}, 0)
    say(peer, "reply", 7, [], NEVER, 0, 0)
    say(peer, "reply", 0, [], NEVER, 0, float("nan"))
    assert [hear(peer)[0] for _ in range(5)] == ["ignored"] * 4 + ["finish"]
    say(peer, "records", {"x": 1}, 0)
    assert run.result().records == {"a": {"x": 1}}
    assert run.result().effort["a"]["computing_seconds"] == 0


def test_a_stall_after_an_ignored_message_says_what_was_wrong_with_it(bare_run):
    peer, run = bare_run
    say(peer, "reply", 0, [], 1.5, 0, 0)
    assert 'value 3 of "reply" must be int, not float' in str(run.exception())


def test_last_words_are_kept_though_the_federate_leaves_at_once(bare_run):
    peer, run = bare_run
    say(peer, "failed", 5, "out of \x1b[2Jreagent")
    peer.close(linger=1000)
    assert str(run.exception()).endswith("(5 ms): out of ?[2Jreagent")


def test_a_federate_with_no_coordinator_gives_up_at_the_join_limit():
    with plain_socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        began = time.monotonic()
        with (
            Member(f"127.0.0.1:{unheard.getsockname()[1]}", abandon=print) as member,
            pytest.raises(Dismissed, match="no coordinator answered"),
        ):
            member.join("a", 0.2)
    assert time.monotonic() - began < 5


@pytest.mark.parametrize("address", ["127.0.0.1:5555", "tcp://127.0.0.1:5555", " localhost:5555"])
def test_loopback_needs_no_keys(address):
    assert sockets.endpoint(address, encrypted=False) == "tcp://127.0.0.1:5555"


@pytest.mark.parametrize("host", ["0.0.0.0", "*", "[::]", "192.0.2.1", "127.0.0.1.example", "localhost.example"])
def test_any_other_address_needs_keys(host):
    with pytest.raises(sockets.NeedsKeys):
        sockets.endpoint(f"{host}:5555", encrypted=False)


@pytest.mark.parametrize("address", ["5555", "localhost", "127.0.0.1:70000", "ipc://x:1", "127.0.0.1:1;192.0.2.1:1"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(sockets.AddressError, match="Write HOST:PORT"):
        sockets.endpoint(address, encrypted=True)


@pytest.mark.parametrize("address", ["0.0.0.0:5555", "[::]:5555", "*:5555", "127.0.0.1:*"])
def test_what_a_coordinator_listens_on_is_no_address_to_connect_to(address):
    with pytest.raises(sockets.AddressError, match="give the coordinator's own host and port"):
        sockets.peer_endpoint(address, encrypted=True)
