"""For scripts that drive the UI through Textual's pilot: tests, benchmarks and screenshots."""

import asyncio

from textual.pilot import Pilot

from examtable.tui.widgets.browser import Browser

_WAITS_FOR_THE_USER = ("flow", "solve")


async def settled(pilot: Pilot[None], *keys: str) -> None:
    """Press each key, and wait until all that follows from it is done."""
    for key in keys or ("",):
        if key:
            pilot.app.simulate_key(key)  # The pilot's own `press` sleeps for long.
        quiet = 0
        while quiet < 2:
            await asyncio.sleep(0.005)
            await pilot.pause(0)
            quiet = 0 if _is_busy(pilot) else quiet + 1


def _is_busy(pilot: Pilot[None]) -> bool:
    app = pilot.app
    asking = app.screen.is_modal
    working = any(not w.is_finished and not (asking and w.group in _WAITS_FOR_THE_USER) for w in app.workers)
    return app.is_running and (working or any(browser.is_waiting for browser in app.screen.query(Browser)))
