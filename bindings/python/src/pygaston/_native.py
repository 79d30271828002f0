"""The C ABI through ctypes, which releases the GIL for each call: handles, errors and Ctrl-C.

No function has declared argument types, so each argument is a ctypes value, bytes or None, and never a bare int.
"""

import ctypes
import operator
import threading
import weakref
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from ctypes import CFUNCTYPE, byref, c_char_p, c_double, c_int, c_int32, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

library = ctypes.CDLL(str(Path(__file__).with_name("libgaston.so.1")))
library.gaston_version.restype = library.gaston_error_message.restype = c_char_p
for _kind in ("error", "options", "read_options"):
    getattr(library, f"gaston_{_kind}_new").restype = c_void_p


class InputError(ValueError):
    """A file, a molecule or a code is malformed. The message names the record and the cause."""


class IncompleteWarning(UserWarning):
    """A limit cut a result short, or bad records were skipped."""


LIMIT_REACHED = 3
_EXCEPTIONS = {-1: ValueError, -2: OSError, -3: InputError, -4: MemoryError, -5: ValueError}


class Handle:
    """Owns a `gaston_<kind>`, and frees it with the last reference. A running call holds one."""

    def __init__(self, kind: str, pointer: c_void_p | None = None) -> None:
        if pointer is None:
            pointer = c_void_p(getattr(library, f"gaston_{kind}_new")())
        self._as_parameter_ = pointer
        # At exit another thread may still be using it.
        weakref.finalize(self, getattr(library, f"gaston_{kind}_free"), pointer).atexit = False


def message(error: Handle) -> str:
    return str(library.gaston_error_message(error).decode(errors="replace"))


def exception(status: int, text: str) -> Exception:
    return _EXCEPTIONS.get(status, RuntimeError)(text)


def call(name: str, *arguments: object) -> int:
    """Calls a function whose last parameter is the error object, and raises its failure."""
    error = Handle("error")
    status: int = getattr(library, f"gaston_{name}")(*arguments, error)
    if status < 0:
        raise exception(status, message(error))
    return status


def get(name: str, *arguments: object) -> None:
    """Calls a getter, which has no error object and fails only for NULL."""
    if getattr(library, f"gaston_{name}")(*arguments) < 0:
        raise RuntimeError(f"gaston_{name} failed")


def make(kind: str, name: str, *arguments: object) -> Handle:
    """Calls a function whose last output is a new handle."""
    pointer = c_void_p()
    call(name, *arguments, byref(pointer))
    return Handle(kind, pointer)


def lent(name: str, handle: Handle, item: Any) -> list[Any]:
    """The array that a getter lends. Numbers are copied, but structures are valid only while `handle` is."""
    items, count = ctypes.POINTER(item)(), c_size_t()
    get(name, handle, byref(items), byref(count))
    return list(items[: count.value])


def size(value: int | None, name: str) -> c_size_t:
    """A positive count, or the 0 that stands for the default. ctypes would wrap one that is out of range."""
    if value is None:
        return c_size_t(0)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < 1 or c_size_t(number).value != number:
        raise ValueError(f"{name} must be at least 1 and fit in a machine word, not {number}")
    return c_size_t(number)


def choice(value: str, names: Sequence[str], name: str, first: int = 0) -> c_int32:
    """The constant of a C enum that numbers `names` from `first`."""
    if value not in names:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, names))}, not {value!r}")
    return c_int32(first + names.index(value))


def text(value: str, name: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    if "\0" in value:
        raise ValueError(f"{name} holds a NUL character")
    return value.encode()


_Progress = CFUNCTYPE(c_int, c_uint64, c_double, c_void_p)
_POLL_SECONDS = 0.05
_CANCEL_SECONDS = 0.5


class Job:
    """One long call, with its `gaston_options`, that Ctrl-C can cancel."""

    def __init__(self, threads: int | None = None, memory_limit: int | None = None) -> None:
        self.options = Handle("options")
        cancelled = self._cancelled = threading.Event()
        self._progress = _Progress(lambda *_: cancelled.is_set())
        self._failure: BaseException | None = None
        self.set("progress", self._progress, None)
        self.set("threads", size(threads, "threads"))
        self.set("memory_limit", size(memory_limit, "memory_limit"))

    def set(self, name: str, *values: object) -> None:
        call(f"options_set_{name}", self.options, *values)

    def callback(self, function: Callable[..., None], *types: Any) -> object:
        """A C callback that takes `types` and user data. An exception stops the call, and `run` raises it."""

        def guarded(*arguments: object) -> int:
            try:
                function(*arguments[:-1])
            except BaseException as failure:
                self._failure = failure
                return 1
            return 0

        return CFUNCTYPE(c_int, *types, c_void_p)(guarded)

    def run(self, work: Callable[[], T]) -> T:
        """Does `work` on another thread if this is the one that handles signals.

        A handler could otherwise run only inside a callback, where ctypes would swallow its exception.
        """

        def checked() -> T:
            try:
                return work()
            finally:
                if self._failure is not None:
                    raise self._failure

        if threading.current_thread() is not threading.main_thread():
            return checked()
        future: Future[T] = Future()

        def attend() -> None:
            try:
                future.set_result(checked())
            except BaseException as failure:
                future.set_exception(failure)

        thread = threading.Thread(target=attend, name="pygaston", daemon=True)
        try:
            thread.start()
            # A signal does not end a wait once another library, such as RDKit, has set SA_RESTART.
            while not wait([future], _POLL_SECONDS).done:
                pass
            return future.result()
        finally:
            # Loading cannot be cancelled. It then ends by itself, and its result is dropped.
            self._cancelled.set()
            if thread.is_alive():
                thread.join(_CANCEL_SECONDS)
