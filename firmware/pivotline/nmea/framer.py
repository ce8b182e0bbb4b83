"""Finds whole, checked sentences in a stream of bytes, and counts what it drops."""

from array import array

from pivotline.compat import const, micropython, ptr8, ptr32

# The standard allows 82 characters; precise receivers send about 100.
LONGEST_SENTENCE = const(250)

# The framer's state is a port's array, which viper reaches far faster than attributes.
_PHASE = const(0)
_LENGTH = const(1)
_SUM = const(2)
_FOUND = const(3)
_BYTES = const(4)
_BAD_CHECKSUM = const(5)
_CUT_SHORT = const(6)
_GARBLED = const(7)
_TOO_LONG = const(8)
_KIND = const(14)

_BETWEEN = const(0)
_BODY = const(1)
_HIGH_DIGIT = const(2)
_LOW_DIGIT = const(3)

_CHECKED = const(1)
_UNCHECKED = const(2)

_COUNT_MASK = const(0x3FFFFFFF)


def new_state() -> "array[int]":
    return array("i", [0] * (_KIND + 1))


def kind_of(address: str) -> int:
    """The kind that `scan` finds in sentences with this address."""
    state = new_state()
    text = ("$%s\n" % address).encode()
    scan(text, 0, len(text), bytearray(len(text)), state)
    return state[_KIND]


@micropython.viper
def scan(data: object, start: int, end: int, line: object, framer: object) -> int:
    """Read `data[start:end]` up to the end of one sentence, and return how far that was.

    `framer[_FOUND]` is then _CHECKED, _UNCHECKED (it carried no checksum) or 0 (no more bytes).
    `line[:framer[_LENGTH]]` is what stood between `$` and `*`, and a comma follows it.
    `framer[_KIND]` stands for the sentence's type, whoever the talker; it is 0 if it has none.
    """
    source = ptr8(data)
    text = ptr8(line)
    state = ptr32(framer)
    phase = int(state[_PHASE])
    length = int(state[_LENGTH])
    checksum = int(state[_SUM])
    found = 0
    at = start
    while at < end:
        if phase == _BODY:
            # Nearly every byte is plain text in a body, so that has a loop with the fewest tests.
            stop = at + LONGEST_SENTENCE - length
            if stop >= end:
                stop = end - 1
            while at < stop:
                byte = int(source[at])
                if (byte - 0x2B) | (0x7E - byte) < 0:  # not from + to ~
                    break
                text[length] = byte
                length += 1
                checksum ^= byte
                at += 1
        byte = int(source[at])
        at += 1
        dropped = 0
        if byte == 0x24 or byte == 0x21:  # $ or !, which always start afresh
            if phase:
                state[_CUT_SHORT] = (state[_CUT_SHORT] + 1) & _COUNT_MASK
            phase = _BODY
            length = 0
            checksum = 0
        elif phase == _BODY:
            if byte == 0x2A:  # *
                phase = _HIGH_DIGIT
            elif byte < 0x20 or byte > 0x7E:
                if byte == 0x0D or byte == 0x0A:
                    found = _UNCHECKED
                    break
                dropped = _GARBLED
            elif length < LONGEST_SENTENCE:
                text[length] = byte
                length += 1
                checksum ^= byte
            else:
                dropped = _TOO_LONG
        elif phase:
            digit = byte - 0x30
            if digit > 9:
                digit = (byte | 0x20) - 0x57 if (byte | 0x20) >= 0x61 else -1
            if phase == _HIGH_DIGIT and digit == checksum >> 4:
                phase = _LOW_DIGIT
            elif phase == _LOW_DIGIT and digit == checksum & 15:
                found = _CHECKED
                break
            else:
                dropped = _BAD_CHECKSUM
        if dropped:
            state[dropped] = (state[dropped] + 1) & _COUNT_MASK
            phase = _BETWEEN
    if found:
        text[length] = 0x2C
        phase = _BETWEEN
        while at < end and int(source[at]) < 0x20:  # CR LF, which is not worth another call
            at += 1
        proprietary = int(text[0]) == 0x50
        kind = 0
        letter = 0 if proprietary else 2
        while letter < length and int(text[letter]) != 0x2C:
            digit = int(text[letter]) - 0x2F
            if digit < 1 or digit > 43 or letter > 8:
                kind = 0
                break
            kind = (kind * 44 + digit) & 0x3FFFFFFF
            letter += 1
        state[_KIND] = kind if proprietary or letter == 5 else 0
    state[_PHASE] = phase
    state[_LENGTH] = length
    state[_SUM] = checksum
    state[_FOUND] = found
    state[_BYTES] = (state[_BYTES] + at - start) & _COUNT_MASK
    return at
