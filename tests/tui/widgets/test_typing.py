"""No key becomes a wrong number, and no word becomes a change."""

import string
from pathlib import Path

import pytest
from textual import events

from driving import running
from roomswap_tui.terminal import input_parser

SHIFT, CAPS_LOCK, ALT_GR = "\x1b[57441;2u", "\x1b[57358;65u", "\x1b[57453u"
LEFT = "\x1b[D"


def typed_flows(app):
    flow = app.session.draft.flow
    return {place: cell.text for place, cell in flow.edits.items() if cell.value}


@pytest.mark.parametrize(
    ("codes", "keys"),
    [
        (SHIFT + CAPS_LOCK + ALT_GR + "\x1b[57360;129u\x1b[57442;5u\x1b[57444;9u", []),
        ("\x1b[56;2;42u\x1b[55;2;47u\x1b[113;1;64u\x1b[115;3;223u", ["*", "/", "@", "ß"]),
        ("\x1b[56;2u\x1b[56:42;2u\x1b[97;2u\x1b[97;65u\x1b[32;2u", ["*", "A", "A", " "]),
        ("\x1b[57400;129u\x1b[57409;129u\x1b[57411u\x1b[57414;129u", ["1", ".", "*", "enter"]),
        ("\x1b[49;1:3u\x1b[0;;26481:20140u", ["東", "京"]),
        ("\x1b[115;133u\x1b[1099::115;5u\x1b[27;5;115~\x13", ["ctrl+s"] * 4),
        ("\x1bb\x1b[98;3u\x1b[98;3;98u\x1b[1;3D\x1b[1;5D", ["ctrl+left"] * 5),
        ("\x1b\x7f\x1b\x08\x1b[127;3u\x1b[127;5u\x17", ["ctrl+w"] * 5),
        ("\x1b[127;2u\x1b[127;129u\x7f\x08", ["backspace"] * 4),
        ("\x1b[Z\x1b[9;2u\x1bOA\x1b[1;129A\x1b[27u", ["shift+tab", "shift+tab", "up", "up", "escape"]),
        ("\x1b[99;5x\x1b[?1;2c\x1b[123~\x1b[9999999u\x1b[>0;276;0c\x1b[<1;2M", []),
    ],
)
def test_codes_give_their_keys_and_nothing_else(codes, keys):
    found = list(input_parser.Parser().feed(codes))
    assert [key.character if key.is_printable else key.key for key in found] == keys


@pytest.mark.parametrize(
    ("codes", "text"),
    [
        (f"12{SHIFT}*5", "12*5"),
        (f"1{SHIFT}\x1b[55;2;47u3", "1/3"),
        (f"1{CAPS_LOCK}{ALT_GR}2", "12"),
        ("1\x1b[15~\x1b[2~\x1b[120;3u\x07\x03\x16\x18\x192", "12"),
        ("12+34\x1b\x7f5", "12+5"),
        ("12+34\x1bb\x1bb0\x1bf\x1bf1", "012+341"),
        ("12+34\x01\x1bd7", "7+34"),
        ("12\x1bOQ\x1b[1;2D3", "132"),
        ("1,500", "1500"),
        ("１２", "１２"),
    ],
)
async def test_only_the_text_reaches_the_cell(codes, text):
    async with running() as app:
        await app.codes(f"9\r\x1b[A{codes}\r")
        assert typed_flows(app) == {(0, 0): text}


async def test_a_modifier_or_another_window_does_not_end_the_entry():
    async with running() as app:
        await app.keys("1", "left_shift", "2")
        for event in (events.AppBlur(), events.AppFocus()):
            app.app.post_message(event)
            await app.pilot.pause()
        await app.keys("3", "enter")
        assert typed_flows(app) == {(0, 0): "123"}


async def test_word_keys_stay_in_a_dialog_and_do_nothing_to_a_stored_cell():
    async with running() as app:
        await app.codes("s5\r\x1b[A\x1b\x7f\x1bb\x13one two three\x1b\x7f\x1bb\x1bbnew \x1bf\x1bd\r")
        assert (app.session.trail.position, typed_flows(app)) == (1, {(0, 0): "5"})
        assert [path.name for path in Path().glob("*.toml")] == ["new one.toml"]


@pytest.mark.parametrize(
    "word",
    [
        "Admin",
        "Sales",
        "Ward",
        "Academy",
        "X-ray",
        "ICU",
        "Anna",
        "Laundry",
        "A101",
        "G05",
        "drawing",
        "m2",
        "Typing",
    ],
)
async def test_a_word_typed_among_the_numbers_changes_nothing(word):
    async with running() as app:
        await app.keys("5", "enter", "up")
        state = app.session.state
        await app.keys(f"'{word}'", "enter")
        assert app.session.state is state


async def test_no_bare_letter_changes_the_problem_or_shuffles():
    async with running() as app:
        await app.keys("5", "enter", "up", "c", "right")
        state = app.session.state
        for letter in sorted(set(string.ascii_letters) - set("sruf")):
            await app.keys(letter, "escape", "escape", "F")
            assert app.session.state is state, letter
        await app.keys("':random'", "enter")
        assert app.session.trail.steps[0].label == "random start"


async def test_the_rest_of_a_word_does_not_answer_a_question():
    async with running() as app:
        await app.keys("5", "enter", "'quad'", "enter")
        assert app.app.is_running and "not saved" in app.text


async def test_a_command_pressed_again_and_again_gets_through_after_a_slip():
    async with running() as app:
        await app.keys(*"asss")
        assert app.session.trail.position == 1


async def test_typing_edits_a_text_cell():
    async with running(sample="broadcast-45") as app:
        row = app.session.draft.departments.index("Ingest")
        await app.keys("U", *["down"] * row, "right", "right", "'G05'", "enter")
        assert app.session.draft.about_departments[row].forbid == ("G05",)
        assert "Not in" in app.text and app.session.trail.position == 0
        await app.keys("escape", "s")
        assert app.session.trail.position == 1


async def test_names_are_typed_over_one_after_another_and_the_spare_one_adds():
    names = ("Admin", "Sales", "q", "Lab 2", "5", "Ward")
    async with running() as app:
        await app.keys("left")
        for name in names:
            await app.keys(f"'{name}'", "enter")
        assert app.session.problem.departments == names and "new room 6 needs distances" in app.text
        assert app.session.problem.flow[0, 2] == 0.5
        await app.keys("escape", "D", "up", "'Hall'", "tab", "'Attic'", "tab")
        assert app.session.problem.rooms[:3] == ("Hall", "Attic", "3")


async def test_a_row_can_be_typed_with_its_name():
    async with running() as app:
        await app.blank(2)
        await app.keys("left", "'A'", "tab", "1", "tab", "2", "enter", "'B'", "tab", "3", "enter")
        problem = app.session.problem
        assert (problem.departments, problem.flow.tolist()) == (("A", "B"), [[1, 2], [3, 0]])


async def test_a_double_click_edits_a_name_and_delete_asks():
    async with running(sample="broadcast-45") as app:
        await app.click("Security ", times=2)
        await app.keys("'!'", "enter", "up", "delete", "enter")
        assert "Security!" in app.session.problem.departments
        await app.keys("delete", "y")
        assert len(app.session.problem.departments) == 44


async def test_a_list_pasted_on_the_names_renames_them_all_at_once():
    async with running() as app:
        await app.keys("left")
        await app.paste("2\n1\nWard, east\n")
        assert app.session.problem.departments == ("2", "1", "Ward, east", "4", "5")
        assert app.session.problem.flow[0, 2] == 0.5


async def test_tab_is_always_the_next_cell():
    async with running() as app:
        await app.keys("5", "enter", "tab", "7", "enter")
        assert typed_flows(app) == {(0, 0): "5", (1, 1): "7"} and app.session.trail.position == 0
        await app.keys("u", "u")
        await app.blank(3)
        await app.keys(
            "'1'", "tab", "2", "tab", "3", "tab", "4", "tab", "5", "tab", "6", "tab", "enter", "7", "enter"
        )
        assert app.session.problem.flow.tolist() == [[1, 2, 3], [4, 5, 6], [7, 0, 0]]
        await app.keys("f6", "f6")
        assert "Enter: swap" in app.text


async def test_a_refused_entry_stays_through_keys_and_clicks_until_it_is_corrected():
    async with running() as app:
        await app.keys("'1,5'", "enter", "down", "tab", "ctrl+s", "f6")
        await app.click("Best: swap")
        await app.click("Step  ")
        assert (
            "as in 1.5" in app.main.controls.message
            and not app.session.unsaved
            and app.session.trail.position == 0
        )
        await app.keys("left", "backspace", ".", "enter")
        assert typed_flows(app) == {(0, 0): "1.5"} and not app.main.controls.message


async def test_a_refused_answer_stays_in_its_dialog():
    async with running() as app:
        await app.keys("':price'", "enter", "'1/0'", "enter", "backspace", "4", "enter")
        assert app.session.problem.rules.move_cost == 0.25


async def test_counts_may_be_typed_with_their_commas():
    async with running() as app:
        await app.keys("N", "'9,000'", "enter")
        assert "9,000 departments are more than the limit" in app.text


async def test_pasted_sizes_are_read_in_their_own_notation():
    async with running() as app:
        await app.keys("O")
        await app.paste("1,500\n")
        await app.keys("d")
        assert app.session.problem.rules.room_sizes == {"1": 1.5}


async def test_a_block_with_names_can_be_looked_at_after_it_is_pasted():
    async with running(sample="broadcast-45") as app:
        await app.paste("\tReception\tSecurity\nReception\t1\t2.5\nSecurity\t3\t\n")
        await app.keys("right")
        assert "Reception → Security" in app.text
        assert {type(cell.value) for cell in app.session.draft.flow.edits.values()} <= {int, float}
