"""What reading a log turned up, for the summary and the progress bar."""

from dataclasses import dataclass, field


@dataclass
class Tally:
    bytes_read: int = 0
    cut_short: bool = False
    members: list[str] = field(default_factory=list)  # of an archive, that were read
    other_members: list[str] = field(default_factory=list)

    other_packets: int = 0
    clipped_packets: int = 0
    unknown_links: set[int] = field(default_factory=set)

    long_lines: int = 0
    other_lines: int = 0

    unread_stamps: int = 0
    guessed_unit: str = ""  # of stamps that are bare numbers
    coarse_stamps: bool = False  # the latest is too coarse to tell one heading from the next

    steps: int = 0
    stalls: int = 0
    strays: int = 0
    # Where the time came from, in words: the keys, in the order of first use.
    clocks: dict[str, None] = field(default_factory=dict)
