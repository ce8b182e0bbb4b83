"""Checks on the commands' options."""

import argparse
from collections.abc import Callable


def between(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low:g} to {high:g}")

    return number
