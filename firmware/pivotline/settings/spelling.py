"""What a mistyped key was meant to be. MicroPython has no `difflib`."""


def nearest(key: str, known: list[str]) -> str:
    """The known key with most letter pairs in common."""

    def pairs(word: str) -> set[str]:
        word = " " + word.lower() + " "
        return {word[i : i + 2] for i in range(len(word) - 1)}

    def likeness(name: str) -> float:
        own = pairs(name)
        common = len(typed & own)
        return common / (len(typed) + len(own) - common)

    typed = pairs(key)
    return max(known, key=likeness)
