"""File names that are made from users' text."""

import re

from hypothesis import given
from hypothesis import strategies as st

from examtable.output.handouts.names import file_names


@given(
    st.sets(
        st.one_of(st.text(min_size=1), st.sampled_from(["a", "A", "nul", "..", "a/b", "a_b", "é", "e\u0301"]))
    )
)
def test_file_names_are_safe_and_distinct(owners):
    names = file_names(owners).values()
    assert len({name.casefold() for name in names}) == len(owners)
    assert not any(
        re.search(r'[\x00-\x1f<>:"/\\|?*]|^\.|[. ]$|^nul$', name) or len(name.encode()) > 240
        for name in names
    )
