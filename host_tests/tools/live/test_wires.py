"""Each kind of feed, from peers on this computer's loopback and on pseudo-terminals."""

import os
import socket
from contextlib import closing
from ipaddress import IPv4Address

import pytest

from host_tests.support import sentence
from host_tests.tools.live.rig import LOOPBACK, TURNING, free_port, until
from pivotline_dev.held_time import Clock
from pivotline_host.errors import UserError
from pivotline_host.live.feed import Feed
from pivotline_host.live.wires import choose_wire

HEADING = sentence("HEHDT,10.0,T")


def feed_of(name, clock):
    return closing(Feed(choose_wire(name, 4800, IPv4Address(LOOPBACK)), clock))


def gather(feed, size):
    data = bytearray()
    until(lambda: data.extend(feed.read() or b"") or len(data) >= size)
    return data


def test_tcp_waits_for_its_server_and_comes_back_after_a_drop_or_a_stall():
    clock = Clock()
    with socket.socket() as server:
        server.bind((LOOPBACK, 0))
        with feed_of(f"tcp://{LOOPBACK}:{server.getsockname()[1]}", clock) as feed:
            assert (feed.read(), "connection refused" in feed.trouble) == (b"", True)
            server.listen()
            for stalls in (False, True, False):
                clock.now_s += 1
                feed.read()
                assert not feed.trouble
                with server.accept()[0] as peer:
                    peer.sendall(TURNING)
                    assert gather(feed, len(TURNING)) == TURNING
                    if stalls:
                        clock.now_s += 10
                        assert feed.read() is None
                if not stalls:
                    until(lambda: feed.read() is None)
                    assert "closed by the other end" in feed.trouble


@pytest.mark.parametrize("address", [LOOPBACK, "239.192.0.4"])
def test_udp_gives_the_sentences_of_iec_61162_450_and_of_a_serial_converter(address):
    port = free_port()
    with (
        feed_of(f"udp://{address}:{port}", Clock()) as feed,
        socket.socket(type=socket.SOCK_DGRAM) as talker,
    ):
        talker.bind((LOOPBACK, 0))
        talker.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(LOOPBACK))
        talker.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        for datagram in (
            b"RaUdP\0" + sentence("HEHDT,99.0,T"),  # a file on its way to the data recorder
            b"UdPbC\0\\s:VD0001,n:7*1F\\" + TURNING + b"\\s:HE0001*45\\" + HEADING,
            TURNING[:20],
            TURNING[20:],
            HEADING.strip(),
        ):
            talker.sendto(datagram, (address, port))
        expected = 2 * (TURNING + HEADING)
        assert gather(feed, len(expected)) == expected


def test_a_group_is_shared_but_no_other_program_s_port_is_taken():
    port = free_port()
    with (
        feed_of(f"udp://239.192.0.4:{port}", Clock()),
        feed_of(f"udp://239.192.0.4:{port}", Clock()),
    ):
        pass
    with socket.socket(type=socket.SOCK_DGRAM) as plotter:
        plotter.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        plotter.bind((LOOPBACK, port))
        with pytest.raises(UserError, match="close the other program"):
            feed_of(f"udp://{LOOPBACK}:{port}", Clock())


def test_a_serial_port_is_found_again_when_it_is_plugged_back_in(tmp_path):
    adapter, clock = tmp_path / "adapter", Clock()

    def plug_in():
        ours, theirs = os.openpty()
        adapter.symlink_to(os.ttyname(theirs))
        os.close(theirs)
        return ours

    ours = plug_in()
    with feed_of(str(adapter), clock) as feed:
        os.close(ours)
        adapter.unlink()
        until(lambda: feed.read() is None)
        clock.now_s += 1
        assert (feed.read(), "no such port" in feed.trouble) == (b"", True)
        ours = plug_in()
        clock.now_s += 1
        feed.read()
        os.write(ours, TURNING)
        assert (gather(feed, len(TURNING)), feed.trouble) == (TURNING, "")
    os.close(ours)


@pytest.mark.parametrize(
    "name",
    ["tcp://localhost", "tcp://localhost:99999", "udp://:x", "tcp://[::1:1", "tcp://a..b:1"],
)
def test_a_bad_address_is_refused_with_an_example(name):
    with pytest.raises(UserError, match="write it like"):
        choose_wire(name, 4800, None)
