"""What a mistyped key was meant to be. MicroPython has no `difflib`."""


def nearest(key: str, known: list[str]) -> str:
    """The known key with most letter pairs in common."""

    def pairs(word: str) -> set[str]:
        word = " " + word.lower() + " "
        return {word[i : i + 2] for i in range(len(word) - 1)}

    typed = pairs(key)
    return max(known, key=lambda name: len(typed & pairs(name)) / len(typed | pairs(name)))
