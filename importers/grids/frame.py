"""pandas DataFrames."""

from datetime import date, time, timedelta
from typing import Any

import numpy as np
import pandas as pd

from importers.errors import Place
from importers.grids.grid import Cell, Grid


def read_frame(frame: pd.DataFrame, name: str) -> Grid:
    """The column labels are row 1. A named index counts as columns."""
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    rows = [[_cell(value) for value in row] for row in frame.itertuples(index=False, name=None)]
    return Grid(Place(f"the {name} DataFrame"), [[str(label) for label in frame.columns], *rows], "DataFrame")


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    if pd.isna(value) is True:
        return ""
    if isinstance(value, pd.Timestamp):
        return value.to_pydatetime()
    if isinstance(value, np.generic):
        value = value.item()
    return value if isinstance(value, int | float | date | time | timedelta) else str(value)
