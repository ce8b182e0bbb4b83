"""What the face says of this option's alerts in large type."""


def grounding_headline(side: str) -> str:
    """A bare PORT, or TO PORT, would be read as the way to steer."""
    return "GROUNDING\n%s SIDE" % side if side else "GROUNDING"


def wheel_over_headline(side: str, due_s: float, late: bool) -> str:
    """With the time, so that the notice is not obeyed early."""
    when = "NOW" if due_s < 0.5 else "IN %d" % (due_s + 0.5)
    return "WHEEL %s\n%s %s" % ("LATE" if late else "OVER", side, when)
