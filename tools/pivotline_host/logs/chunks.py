"""A stream of bytes as an iterator of chunks, which can be looked into without being seekable."""

import io
from collections.abc import Iterator
from itertools import chain
from typing import Any, Protocol

from pivotline_host.logs.tally import Tally

CHUNK_BYTES = 2**16


class Readable(Protocol):
    def read1(self, size: int, /) -> bytes: ...


def chunks_of(file: Readable) -> Iterator[bytes]:
    # `read1` hands over what a pipe has, where `read` would wait for a whole chunk.
    while chunk := file.read1(CHUNK_BYTES):
        yield chunk


def measured(file: Readable, tally: Tally) -> Iterator[bytes]:
    for chunk in chunks_of(file):
        tally.bytes_read += len(chunk)
        yield chunk


def peek(chunks: Iterator[bytes], least: int = 16) -> tuple[bytes, Iterator[bytes]]:
    """At least so many of the first bytes, if there are that many, and the whole stream again."""
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= least:
            break
    return start, chain([start], chunks)


def as_file(chunks: Iterator[bytes]) -> io.BufferedReader:
    return io.BufferedReader(_Raw(chunks), CHUNK_BYTES)


class _Raw(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._left = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._left or next(self._chunks, b"")
        count = min(len(data), len(buffer))
        buffer[:count], self._left = data[:count], data[count:]
        return count
