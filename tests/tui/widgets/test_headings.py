import random

import pytest
from rich.cells import cell_len

from roomswap_tui.widgets.headings import cut
from roomswap_tui.widgets.number_text import abridged


def all_cut(names, width):
    return [cut(names, k, width) for k in range(len(names))]


def test_a_cut_name_keeps_what_tells_it_apart():
    assert all_cut(["Room 101", "Studio B", "Reception"], 6) == ["Ro…101", "Stud…B", "Recep…"]
    assert all_cut(["Assembly north", "Assembly south"], 9) == ["Ass…north", "Ass…south"]


@pytest.mark.parametrize("width", range(4, 20))
def test_no_two_names_are_cut_alike(width):
    rng, words = (
        random.Random(width),
        ["Outpatient", "Outpatients", "north", "northeast", "病棟", "A", "12", "112"],
    )
    names = sorted({" ".join(rng.choices(words, k=rng.randint(1, 4))) for _ in range(60)})
    cuts = all_cut(names, width)
    assert len(set(cuts)) == len(names) and max(map(cell_len, cuts)) <= width


def test_an_abridged_number_keeps_its_sign_and_its_size():
    values = [9999, -12345, 123456, 1234567, -0.366, 0.0012, 99999.9, 1e30]
    assert " ".join(map(abridged, values)) == "+9999 -12k +123k +1.2M -0.37 +.001 +100k +1e30"
