"""Values in XML, and the account of those that a reader leaves."""

import re
from collections.abc import Iterator, Mapping
from math import isfinite
from xml.etree.ElementTree import Element

from pivotline_host.planning.reading.waypoints import listed


def local(tag: str) -> str:
    """An element's or attribute's name, without its namespace."""
    return tag.rpartition("}")[2]


def attributes(parent: Element, path: str = ".") -> dict[str, str]:
    """The filled attributes of the first element on that path."""
    element = parent.find(path)
    pairs = () if element is None else element.items()
    return {local(name): text.strip() for name, text in pairs if text.strip()}


def texts(parent: Element) -> dict[str, str]:
    """The filled children, by name."""
    return {local(child.tag): text for child in parent if (text := (child.text or "").strip())}


def amount(given: Mapping[str, str], name: str) -> float | None:
    text = given.get(name, "")
    if not text:
        return None
    try:
        if isfinite(float(text)) and float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ValueError(f"{name} is '{text[:40]}'; write a positive number with a decimal point")


def unread(root: Element, read: Mapping[str, str], idle: str) -> list[str]:
    """A note that names all that is filled in and not read, if there is any.

    `read` has a pattern for elements that are read, and for their attributes that are. `idle` is
    a pattern for the names that cannot bear on the track. So what is unknown gets named.
    """

    def within(top: Element) -> Iterator[str]:
        waiting = [top]
        while waiting:
            element = waiting.pop()
            name, filled = local(element.tag), attributes(element)
            if re.fullmatch(idle, name):
                continue
            taken = next((read[known] for known in read if re.fullmatch(known, name)), None)
            if taken is not None:
                yield from (key for key in filled if not re.fullmatch(f"{taken}|{idle}", key))
                waiting += reversed(element)
            elif filled or len(element) or (element.text or "").strip():
                yield f"{name} {filled.get('name') or filled.get('manufacturer', '')}".rstrip()

    names = listed(within(root), 30)
    return [f"Not read: {names}."] if names else []
