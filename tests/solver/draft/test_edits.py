"""Routes, and edits to a draft."""

from dataclasses import replace

import pytest

from roomswap import InputError
from roomswap.basics.cells import Cell
from roomswap.draft import edits, table_edits
from roomswap.draft.draft import Draft


def with_routes(text):
    return replace(Draft.blank(3, 3), routes=text)


def test_routes_add_to_typed_flows():
    draft = edits.set_flows(with_routes("1 -> 2 -> 3: 1/2\n# note\n1→2"), {(0, 1): Cell.typed("10")})
    assert draft.problem().flow.tolist() == [[0, 11.5, 0], [0, 0, 0.5], [0, 0, 0]]
    assert draft.flow[0, 1].text == "10"


def test_a_bad_route_is_named_by_its_line():
    with pytest.raises(InputError, match='line 2: "9" is not a department'):
        with_routes("1 -> 2\n1 -> 9: 2").problem()


@pytest.mark.parametrize("name", ["Lab", "A -> B", "ratio 1:2", "#1", '"quoted"', "end-"])
def test_renaming_keeps_the_routes(name):
    draft = with_routes("1 -> 2 -> 1: 3")
    assert (
        edits.with_names(draft, "department", {0: name}).problem().flow.tolist()
        == draft.problem().flow.tolist()
    )


def test_removing_a_department_keeps_the_other_cells_and_passes_it_by():
    draft = edits.set_flows(with_routes("1 -> 2 -> 3: 4\n1 -> 2"), {(2, 0): Cell.typed("1/2")})
    smaller = edits.remove(draft, "department", 1)
    assert smaller.problem().flow.tolist() == [[0, 4], [0.5, 0]]
    assert (smaller.flow[1, 0].text, smaller.layout) == ("1/2", (0, 2))


def test_a_new_department_gets_a_room_and_a_needed_room_stays():
    draft = edits.with_names(Draft.blank(2, 2), "department", {2: "Lab"})
    assert (draft.rooms, draft.layout) == (("1", "2", "3"), (0, 1, 2))
    with pytest.raises(InputError, match="3 departments do not fit in 2 rooms"):
        edits.remove(draft, "room", 0)


def test_a_merged_department_hands_over_its_trips_and_its_stops():
    typed = {(0, 1): "0.1", (2, 1): "0.2", (1, 2): "1/2", (0, 2): "7"}
    draft = edits.set_flows(with_routes("2 -> 3: 4"), {at: Cell.typed(text) for at, text in typed.items()})
    merged = table_edits.with_departments_merged(replace(draft, exit="3"), 2, 0)
    assert (merged.departments, merged.exit, merged.flow[1, 0].text) == (("1", "2"), "1", "1/2")
    assert merged.problem().flow.tolist() == [[7, 0.3], [4.5, 0]]
