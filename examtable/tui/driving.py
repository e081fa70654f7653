"""For scripts that drive the UI through Textual's pilot: tests, benchmarks and screenshots.

A key starts a chain of messages, from widget to widget and through workers. The pilot's `pause` waits for
only one link of it, and a busy machine gets through few links in any fixed time. So `settled` waits until
the application's own state shows that nothing is under way.
"""

import asyncio
from typing import Any

from textual.app import App
from textual.pilot import Pilot
from textual.widget import Widget
from textual.widgets import Button

from examtable.tui.widgets.browser import Browser

_GROUPS_THAT_ASK = ("flow", "solve")
"""Workers of these groups open dialogs. While one is open, they are waiting for the user."""
_POLL_SECONDS = 0.005
"""How long to leave the processor to a worker before looking again. No outcome depends on it."""


async def settled(pilot: Pilot[None], *keys: str) -> None:
    """Press each key, and wait until all that follows from it is done and drawn. "" only waits."""
    app = pilot.app
    for key in keys or ("",):
        if key:
            app.simulate_key(key)  # The pilot's own `press` sleeps for long.
        while app.is_running and not await _stays_idle(pilot):
            await asyncio.sleep(_POLL_SECONDS if _is_working(app) else 0)


async def _stays_idle(pilot: Pilot[None]) -> bool:
    """Whether it is idle both before and after `pause`, which lets handlers finish and then draws."""
    app = pilot.app
    screen, was_idle = app.screen, _is_idle(app)
    await pilot.pause(0)
    return was_idle and app.is_running and app.screen is screen and _is_idle(app)


def _is_idle(app: App[Any]) -> bool:
    widgets = [each for screen in app.screen_stack for each in screen.walk_children(Widget, with_self=True)]
    has_messages = app.message_queue_size or any(each.message_queue_size for each in widgets)
    is_shown = app.screen.size and all(each.is_mounted for each in widgets)
    return bool(is_shown) and not has_messages and not _is_working(app)


def _is_working(app: App[Any]) -> bool:
    """Whether a worker is running, or a timer that will change what a key does."""
    is_asking = app.screen.is_modal
    return (
        any(not (each.is_finished or (is_asking and each.group in _GROUPS_THAT_ASK)) for each in app.workers)
        or any(browser.is_waiting for browser in app.screen.query(Browser))
        or any(button.has_class("-active") for button in app.screen.query(Button))  # It ignores presses.
    )
