"""Each pass of the tabu search, bound at compile time to the path that the state was built for."""

from collections.abc import Callable
from typing import Any, cast

from numba import types
from numba.extending import overload

from solvers.coloring.tabu import general, vector
from solvers.common.jit import STEP_OPTIONS, Function


def _either(on_bytes: Function, on_integers: Function) -> Function:
    def either(*_: Any) -> None:
        raise TypeError(f"{on_bytes.__name__} can be called only from a kernel")

    def choose(state: Any, *_: Any) -> Callable[..., Any]:
        return on_bytes if state.fields["counts"][0].dtype == types.uint8 else on_integers

    overload(either, jit_options=STEP_OPTIONS, strict=False)(choose)
    return cast(Function, either)


count_neighbors = _either(vector.count_neighbors, general.count_neighbors)
shift_neighbors = _either(vector.shift_neighbors, general.shift_neighbors)
set_own = _either(vector.set_own, general.set_own)
survey = _either(vector.survey, general.survey)
list_candidates = _either(vector.list_candidates, general.list_candidates)
list_conflicting = _either(vector.list_conflicting, general.list_conflicting)
