"""A wall clock that stands still while kernels compile."""

import time


class SearchClock:
    """Seconds on the `time.monotonic` scale, less the time spent compiling."""

    def __init__(self) -> None:
        # One tuple, so that a thread never reads half of an update.
        self._state: tuple[float, float | None] = (0.0, None)

    def now(self) -> float:
        lost, paused_at = self._state
        return (time.monotonic() if paused_at is None else paused_at) - lost

    @property
    def is_paused(self) -> bool:
        return self._state[1] is not None

    def take_back(self, seconds: float) -> None:
        """Seconds that another process spent compiling, or loading a problem."""
        self._state = (self._state[0] + seconds, self._state[1])

    def pause(self) -> None:
        self._state = (self._state[0], time.monotonic())

    def resume(self) -> None:
        self._state = (time.monotonic() - self.now(), None)


CLOCK = SearchClock()
