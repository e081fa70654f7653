"""The link between a public class and the object that does its work.

A public class such as `Result` has only the members that users may rely on. All else is on an inside object,
such as a `ScoredTimetable`. `Result(scored)` wraps one, and `inside(result)` unwraps it.
"""

from typing import Any, ClassVar, Generic, Self, TypeVar, cast
from weakref import WeakValueDictionary

Inside = TypeVar("Inside")


class Facade(Generic[Inside]):
    _inside: Inside


def inside(public: Facade[Inside]) -> Inside:
    """The object behind a public one. It is for this package's own modules, and may change in any release."""
    return public._inside  # noqa: SLF001


class ValueFacade(Facade[Inside]):
    """The facade of a value that never changes. A value has only one, so `is` compares the values."""

    _by_value_id: ClassVar[WeakValueDictionary[int, Any]] = WeakValueDictionary()

    def __new__(cls, value: Inside) -> Self:
        facade = super().__new__(cls)
        facade._inside = value
        return cast(Self, cls._by_value_id.setdefault(id(value), facade))

    def __reduce__(self) -> tuple[type[Self], tuple[Inside]]:
        return type(self), (self._inside,)

    def __repr__(self) -> str:
        return repr(self._inside)
