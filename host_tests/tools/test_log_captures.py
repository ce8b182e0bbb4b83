"""Datagrams, and captures of a ship's network."""

from host_tests.support import sentence
from pivotline_host.logs.datagrams import datagram_sentences

HEADING, RATE = sentence("HEHDT,350.0,T"), sentence("TIROT,30.0,A")


def test_a_datagram_gives_its_sentences_with_or_without_header_tags_and_line_end():
    tagged = b"UdPbC\0\\s:HE0001,n:2*0F\\" + HEADING + b"\\g:1-2-7*6B\\\\s:TI0001*55\\" + RATE
    assert datagram_sentences(tagged) == [HEADING, RATE]
    assert datagram_sentences(HEADING + RATE.strip()) == [HEADING, RATE]
    assert datagram_sentences(b"RrUdP\0\0\x02" + HEADING) == []
