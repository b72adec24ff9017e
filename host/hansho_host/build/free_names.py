"""Names that MicroPython has in ROM for other purposes. As short names for the firmware they cost no heap.

They are of modules that every port has. One that a port lacks only costs what any other name does.
"""

# A .mpy file gives these by number, so they also take no room in it, and no search when it is loaded.
NUMBERED_NAMES = """
dir pow sep hash iter main sort little locals lstrip rindex rsplit isalpha islower isspace isupper builtins
bytecode callable issubclass classmethod staticmethod NoneType Ellipsis EOFError NameError LookupError
SystemExit GeneratorExit OverflowError ArithmeticError IndentationError ZeroDivisionError NotImplementedError
""".split()  # noqa: SIM905

_OTHERS = """
e pi inf nan tau tan erf acos asin atan ceil cosh erfc fabs fmod log2 modf sinh tanh acosh asinh atanh
expm1 floor frexp gamma isinf isnan ldexp log10 trunc lgamma isclose abs_tol rel_tol copysign isfinite
factorial cmath phase polar imag real seed choice random randint uniform urandom randrange getrandbits

INT PTR INT8 INT16 INT32 INT64 UINT UINT8 UINT16 UINT32 UINT64 ULONG USHORT VOID ARRAY NATIVE BF_LEN BF_POS
BFINT8 BFINT16 BFINT32 BFUINT8 BFUINT16 BFUINT32 FLOAT32 FLOAT64 LONGLONG sizeof uctypes bytes_at addressof

EIO EBADF EPERM EACCES EAGAIN EEXIST EINVAL EISDIR ENODEV ENOENT ENOMEM ENOBUFS EALREADY ENOTCONN ETIMEDOUT
errorcode RAW AUTO GZIP ZLIB deflate GS8 MVLSB RGB565 GS2_HMSB GS4_HMSB MONO_HMSB POLLERR POLLHUP LSB MSB

aes sha1 sha256 digest decrypt encrypt hashlib cryptolib heapq heapify heappop heappush deque popleft
appendleft namedtuple OrderedDict collections struct calcsize pack_into unpack_from a2b_base64 b2a_base64
fromhex fromkeys center partition splitlines keepends encoding byteorder indices discard difference issubset
issuperset isdisjoint intersection iterable iterator generator closure bound_method dict_view getter setter
deleter doc default sub match groups dump separators BytesIO StringIO FileIO getvalue newline buffering

argv exit ps1 ps2 stdin stdout stderr maxsize platform version_info enable disable isenabled threshold
mem_free mem_alloc mem_info qstr_info opt_level heap_lock heap_unlock kbd_intr stack_use schedule RingIO
chdir mkdir rmdir getcwd rename unlink mount umount mkfs statvfs ilistdir vfs VfsFat VfsLfs2 mtime readsize
progsize lookahead readonly gmtime mktime localtime sleep sleep_us ticks_us ticks_cpu time_ns

mem8 mem16 mem32 idle soft_reset time_pulse_us callback handler period invert flow rts cts scl scan addr
hline vline pixel poly scroll lock locked acquire LockType get_ident stack_size allocate_lock Task TaskQueue
coro ph_key peek cur_task
""".split()  # noqa: SIM905
FREE_NAMES = sorted(_OTHERS, key=len)
