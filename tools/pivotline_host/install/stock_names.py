"""Names that stock MicroPython has in its flash, and so costs no heap for, on a Pico or an ESP32.

None is one that the interpreter looks for in an object of ours. One that a board turns out to lack
costs what any new name does.
"""

# A .mpy gives these by number, so they take no time to load either.
_NUMBERED = """
    id chr hash pow repr sep dir divmod callable classmethod issubclass locals isalpha islower
    isspace isupper popitem rindex rsplit rstrip setdefault bytecode builtins hasattr setattr sorted
    sum zip map iter ord reverse insert extend copy format find lower upper strip to_bytes endswith
    any all set type
"""
_OTHERS = """
    acos acosh asin asinh atan atanh ceil copysign cosh erf erfc expm1 fabs factorial fmod frexp
    gamma isclose isfinite isinf isnan ldexp lgamma log10 log2 modf sinh tanh tau trunc phase polar
    cmath abs_tol rel_tol bin oct hex fromhex hexlify unhexlify fromkeys frozenset filter help input
    reversed heapq heapify heappop heappush deque appendleft popleft namedtuple collections
    difference difference_update discard intersection intersection_update isdisjoint issubset
    issuperset symmetric_difference symmetric_difference_update union keepends splitlines center
    indices iterable iterator closure function generator bound_method dict_view getter setter
    deleter doc choice getrandbits randint random randrange seed uniform urandom group groups search
    span sub re hashlib sha1 sha256 digest aes cryptolib encrypt decrypt deflate uctypes addressof
    bytearray_at bytes_at sizeof calcsize pack_into unpack_from byteorder maxsize argv ps1 ps2 usys
    version_info implementation nodename sysname uname libc_ver python_compiler gmtime localtime
    mktime time_ns ticks_cpu mem_info qstr_info stack_use opt_level isenabled errorcode mem8 mem16
    mem32 unique_id lightsleep deepsleep soft_reset bootloader disable_irq enable_irq time_pulse_us
    bitstream dht_readinto duty_ns duty_u16 read_u16 firstbit miso mosi sck polarity sendbreak
    timeout_char readfrom readfrom_into readfrom_mem readfrom_mem_into writeto_mem write_readinto
    addrsize memaddr readbit readbyte writebit writebyte crc8 onewire allocate_lock get_ident
    stack_size start_new_thread acquire locked cur_task coro ph_key pend_throw peek mkfs progsize
    lookahead mtime readonly buffering newline ARRAY BFINT8 BFINT16 BFINT32 BFUINT8 BFUINT16
    BFUINT32 BF_LEN BF_POS BIG_ENDIAN LITTLE_ENDIAN FLOAT32 FLOAT64 INT INT8 INT16 INT32 INT64 UINT
    UINT8 UINT16 UINT32 UINT64 LONG LONGLONG ULONG ULONGLONG SHORT USHORT NATIVE PTR VOID GS2_HMSB
    GS4_HMSB GS8 MONO_HLSB MONO_HMSB MVLSB RGB565 AUTO GZIP RAW ZLIB LSB MSB MONO STEREO ONE_SHOT
    PERIODIC CTS RTS INV_RX INV_TX POLLERR POLLHUP
"""
STOCK_NAMES = (*_NUMBERED.split(), *_OTHERS.split())
