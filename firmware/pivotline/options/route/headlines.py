"""What the face says of this option's alerts in large type."""


def grounding_headline(side: str) -> str:
    """A bare PORT, or TO PORT, would be read as the way to steer."""
    return "GROUNDING\n%s SIDE" % side if side else "GROUNDING"


def wheel_over_headline(side: str, due_s: float | None) -> str:
    """With the time, so that the notice is not obeyed early."""
    if due_s is None:  # she has turned, and the alert is about to clear
        return "WHEEL OVER"
    return "WHEEL OVER\n%s %s" % (side, "NOW" if due_s < 0.5 else "IN %d" % (due_s + 0.5))
