"""The logs in a zip or tar file. Several, by the hour or by instrument, are merged by stamp."""

import heapq
import tarfile
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from operator import itemgetter
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO, cast

from pivotline_host.errors import UserError
from pivotline_host.files.text import listed
from pivotline_host.logs.chunks import Readable
from pivotline_host.logs.dates import YEAR_2000_MS
from pivotline_host.logs.sentences import PERIODIC, address
from pivotline_host.logs.tally import Tally
from pivotline_host.logs.unpacking.compression import until_damage

MAX_ARCHIVE_BYTES = 4 * 2**30

_Stamped = Iterator[tuple[int | None, bytes]]
_Opener = Callable[[], IO[bytes] | None]
_Reader = Callable[[str, Tally], _Stamped]

_SURVEYED_SENTENCES = 100
_DAMAGE = (zipfile.BadZipFile, tarfile.TarError)


def read_archive(
    chunks: Iterator[bytes],
    chosen: str,
    read: Callable[[Iterator[bytes], Tally], _Stamped],
    tally: Tally,
) -> _Stamped:
    """The sentences of the member or folder `chosen`, or else of all the logs there."""
    with TemporaryFile() as copy:  # a zip file's index is at its end, and a pipe cannot go back
        for chunk in chunks:
            copy.write(chunk)
            if copy.tell() > MAX_ARCHIVE_BYTES:
                raise UserError(f"it is over {MAX_ARCHIVE_BYTES >> 30} GB; unpack it first")
        members = _choose(_members(copy, tally), chosen)

        def read_member(name: str, into: Tally) -> _Stamped:
            try:
                with cast(IO[bytes], members[name]()) as file:
                    yield from read(until_damage(cast(Readable, file), into, *_DAMAGE), into)
            except NotImplementedError:
                raise UserError(f"{name} is packed in a rare way; unpack it first") from None
            except RuntimeError:
                raise UserError(f"{name} needs a password; unpack it first") from None
            except _DAMAGE:
                raise UserError(f"{name} is damaged; copy the archive again") from None
            except UserError as error:
                raise UserError(f"{name}: {error}") from None

        starts = _survey(list(members), read_member) if len(members) > 1 else dict.fromkeys(members)
        tally.members = list(starts)
        tally.other_members = [name for name in members if name not in starts]
        if len(starts) == 1:
            yield from read_member(tally.members[0], tally)
        else:
            yield from _merged(starts, read_member, tally)


def _members(file: IO[bytes], tally: Tally) -> dict[str, _Opener]:
    file.seek(0)
    zipped = file.read(2) == b"PK"
    file.seek(0)
    members: dict[str, _Opener] = {}
    try:
        if zipped:
            archive = zipfile.ZipFile(file)
            for entry in archive.infolist():
                if not entry.is_dir():
                    members[entry.filename] = partial(archive.open, entry)
        else:
            tar = tarfile.TarFile(fileobj=file)
            for info in tar:
                if info.isfile():
                    members[str(PurePosixPath(info.name))] = partial(tar.extractfile, info)
    except (*_DAMAGE, NotImplementedError, OSError, ValueError):
        if not members:
            raise UserError(
                "the archive is cut short or damaged; copy it again, or unpack it first"
            ) from None
        tally.cut_short = True
    if {"[Content_Types].xml", "mimetype"} & members.keys():
        raise UserError("it is an Office document; save or export the sentences as plain text")
    # What a Mac leaves beside each file.
    return {n: opener for n, opener in members.items() if PurePosixPath(n).name[:2] != "._"}


def _choose(members: dict[str, _Opener], chosen: str) -> dict[str, _Opener]:
    if not members:
        raise UserError("the archive is empty")
    found = {n: opener for n, opener in members.items() if PurePosixPath(n).is_relative_to(chosen)}
    if chosen and not found:
        raise UserError(f"the archive has no such file, only {listed(list(members))}")
    return found if chosen else members


def _survey(names: list[str], read: _Reader) -> dict[str, int | None]:
    """The members that are logs, each with its first stamp."""
    starts: dict[str, int | None] = {}
    refusal = None
    for name in names:
        tally = Tally()
        try:
            head = list(islice(read(name, tally), _SURVEYED_SENTENCES))
        except UserError as error:
            refusal = refusal or error
            continue
        sentences = sum(bool(address(sentence)) for _, sentence in head)
        # A note that quotes a sentence or two is no log.
        if sentences > min(tally.other_lines, _SURVEYED_SENTENCES // 2):
            starts[name] = next((stamp for stamp, _ in head if stamp is not None), None)
    if not starts:
        raise refusal or UserError(f"the archive holds no NMEA 0183 log, only {listed(names)}")
    return starts


def _merged(starts: dict[str, int | None], read: _Reader, tally: Tally) -> _Stamped:
    def keyed(name: str, last_ms: int) -> Iterator[tuple[int, str, int | None, bytes]]:
        yield last_ms, name, None, b""  # so that no member is opened before its time has come
        for stamp, sentence in read(name, tally):
            last_ms = stamp or last_ms
            yield last_ms, name, stamp, sentence

    names = list(starts)
    choose = f"choose one by adding /{names[0]} or the like to the archive's name"
    dated = [keyed(name, start) for name, start in starts.items() if start and start > YEAR_2000_MS]
    if len(dated) < len(names):
        raise UserError(
            f"it holds {len(names)} logs ({listed(names)}), and not all have the dated time "
            f"stamps that merging needs; {choose}"
        )
    speakers: dict[bytes, str] = {}
    changes: Counter[bytes] = Counter()
    for _, name, stamp, sentence in heapq.merge(*dated, key=itemgetter(0)):
        said = address(sentence)
        if said.endswith(PERIODIC) and (other := speakers.setdefault(said, name)) != name:
            speakers[said] = name
            changes[said] += 1
            if changes[said] > 2 * len(names):  # more than files that follow each other need
                raise UserError(
                    f"{other} and {name} both hold {said.decode()} for the same time; {choose}"
                )
        if sentence:
            yield stamp, sentence
