"""The sentences in one UDP datagram: IEC 61162-450's, or plain NMEA 0183."""

from pivotline_host.logs.lines import split_lines
from pivotline_host.logs.wrappers import split

# IEC 61162-450's headers for what is not sentences: files, radar pictures and NMEA 2000.
BINARY_HEADERS = (b"RaUdP\0", b"RpUdP\0", b"RrUdP\0", b"NkPgN\0")


def datagram_sentences(datagram: bytes) -> list[bytes]:
    """Each sentence with CRLF, less the header and TAG blocks. The firmware judges any damage."""
    if datagram.startswith(BINARY_HEADERS):
        return []
    return [parts[1] + b"\r\n" for line in split_lines(datagram) if (parts := split(line))]
