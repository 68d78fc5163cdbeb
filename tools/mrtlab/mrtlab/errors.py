# SPDX-License-Identifier: GPL-2.0-or-later
"""What can go wrong in a lab, and waiting for it to go right."""

import time
from collections.abc import Callable


class LabError(Exception):
    """A fault whose message is fit to show to the user."""


class LabTimeout(LabError):
    """Something awaited did not happen in time."""


class Abandoned(BaseException):
    """Another thread has given up on the lab. Like an interrupt, this is no fault."""


class SpfRan(LabError):
    """An IGP ran SPF during a hold, so the measurement proves nothing."""


def wait_for_none(obstacle: Callable[[], str | None], timeout: float = 30.0, *,
                  rest: float = 0.04) -> None:
    """Poll until obstacle() names nothing; on timeout, report what it last named."""
    deadline = time.monotonic() + timeout
    while True:
        started = time.monotonic()
        found = obstacle()
        now = time.monotonic()
        if found is None:
            return
        if now > deadline:
            raise LabTimeout(f"after {timeout:g} s: {found}")
        # Leave most of the processor to the routers, however costly the question.
        time.sleep(min(max(rest, 2 * (now - started)), 0.5))


def wait_until(condition: Callable[[], object], what: str, timeout: float = 30.0) -> None:
    """Poll until condition() is true. `what` completes "still waiting for ..."."""
    wait_for_none(lambda: None if condition() else f"still waiting for {what}", timeout)
