"""Ctrl-C, SIGTERM and SIGHUP end a command promptly, wherever it is.

The first signal raises `KeyboardInterrupt`, so that the command cleans up. But Python runs a
handler only between bytecodes, and HiGHS may not return for minutes. So a thread also hears of the
signal, and ends the process if the command has not done so in time.
"""

import atexit
import ctypes
import gc
import os
import select
import signal
import socket
import sys
import threading
import time
from types import FrameType

from tempsec_ref.cli.streams import STDERR
from tempsec_ref.formats.files import discard_drafts

INTERRUPTED = 130  # what a shell reports for SIGINT

_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]
_CLEAN_UP_SECONDS = 0.8
_LONGEST_COLLECTION_SECONDS = 0.2
_SHOW_CURSOR = "\x1b[?25h"


class SignalWatcher:
    """Takes over the process's signals, for good."""

    def __init__(self) -> None:
        # Keeping this keeps the command's data, which can take seconds to free.
        self._interrupt: KeyboardInterrupt | None = None
        self._ending = threading.Lock()
        self._received: int | None = None
        self._sender, self._receiver = socket.socketpair()
        self._collecting_since = 0.0

    def start(self) -> None:
        """Listen for each signal that is not ignored, as SIGHUP is under `nohup`."""
        self._sender.setblocking(False)
        signal.set_wakeup_fd(self._sender.fileno(), warn_on_full_buffer=False)
        for number in _SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._raise_once)
        threading.Thread(target=self._end_when_overdue, daemon=True).start()
        atexit.register(self._end_if_interrupted)
        sys.unraisablehook = self._report_unless_interrupt
        gc.callbacks.append(self._keep_collections_short)

    def _keep_collections_short(self, phase: str, _details: object) -> None:
        """Spare later collections what a slow one kept: no thread runs while they last."""
        if phase == "start":
            self._collecting_since = time.thread_time()
        elif time.thread_time() - self._collecting_since > _LONGEST_COLLECTION_SECONDS:
            gc.freeze()

    def _raise_once(self, number: int, _frame: FrameType | None) -> None:
        if self._interrupt is None:
            self._interrupt, self._received = KeyboardInterrupt(), self._received or number
            raise self._interrupt

    def _report_unless_interrupt(self, lost: "sys.UnraisableHookArgs") -> None:
        """Python drops what a callback or finaliser raises. The thread then ends the command."""
        if not isinstance(lost.exc_value, KeyboardInterrupt):
            sys.__unraisablehook__(lost)

    def _end_when_overdue(self) -> None:
        while (number := self._receiver.recv(1)[0]) not in _SIGNALS:
            pass
        self._received = self._received or number
        time.sleep(_CLEAN_UP_SECONDS)
        self._end()

    def _end_if_interrupted(self) -> None:
        if self._interrupt is not None:
            self._end()

    def _end(self) -> None:
        with self._ending:
            try:
                discard_drafts()
                from tempsec_ref.oracle.conform.process import kill_all  # few commands need it

                kill_all()
                _say_interrupted()
            finally:
                if self._received == signal.SIGINT and os.name == "posix":
                    _die_by_sigint()
                os._exit(INTERRUPTED)


def _die_by_sigint() -> None:
    """End in the one way that makes a shell leave its loop too. It reports this as 130."""
    # `signal.signal` may be called only by the main thread, which may be stuck.
    ctypes.CDLL(None).signal(signal.SIGINT, None)  # the null pointer is SIG_DFL
    signal.raise_signal(signal.SIGINT)


def _say_interrupted() -> None:
    """Write past `sys.stderr`, whose lock may be held, and not to a full pipe, which would wait."""
    if os.name != "posix" or select.select([], [STDERR], [], 0)[1]:
        cursor = _SHOW_CURSOR if os.isatty(STDERR) else ""  # a progress bar hides it
        os.write(STDERR, f"{cursor}Interrupted. Earlier output files are whole.\n".encode())
