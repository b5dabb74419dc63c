"""A table that is not plainly clean is shown first, and can be corrected there."""

import random
from pathlib import Path

import pytest

import quirks
from driving import running
from forms import write_workbook
from terminal import Terminal

ASKS = "Is this how to read it?"
STAFF = ",A,B,C\nA,0,2,3\nB,1,0,4\nC,6,7,0\nStaff,3,9,2\n"
FLOW = [["", "a", "b", "c"], ["a", 0, 2, 3], ["b", 1, 0, 4], ["c", 6, 7, 0]]
DISTANCE = [["", "r", "s", "t"], ["r", 0, 1, 3], ["s", 1, 0, 2], ["t", 3, 2, 0]]


async def importing(app, text, part="flows"):
    Path("t.csv").write_text(text)
    await app.import_(part, "t.csv")


async def test_a_clean_file_opens_with_no_question():
    async with running() as app:
        await importing(app, "Trips\n,A,B,Total\nA,0,2,2\nB,1,0,1\n")
        assert ASKS not in app.text and app.session.draft.departments == ("A", "B")


async def test_a_warning_is_shown_with_its_fix_and_escape_changes_nothing():
    async with running() as app:
        await importing(app, STAFF)
        assert "4 departments" in app.text and "[1] Leave out Staff" in app.text
        await app.keys("escape")
        assert not app.session.unsaved
        await importing(app, STAFF)
        await app.click("[1] Leave")
        assert "3 departments" in app.text and "5 out" in app.text
        await app.keys("enter")
        assert app.session.draft.departments == ("A", "B", "C")
        await app.keys("u")
        assert not app.session.unsaved


async def test_a_row_that_was_left_out_can_be_taken_in():
    async with running() as app:
        await importing(app, ",A,B,C\nA,0,2,3\nB,1,0,4\nC,6,7,0\nGate,7,9,7\n")
        assert "5 out" in app.text and "3 departments" in app.text
        await app.keys("J", "r", "'data'", "enter", "enter")
        assert app.session.draft.departments == ("A", "B", "C", "Gate")


async def test_a_column_gets_its_role_by_key_or_by_mouse():
    async with running() as app:
        await importing(app, "From,To,Monday,Friday\nA,B,1,20\nB,A,3,40\n")
        await app.keys("enter")
        assert 'any of "Monday" and "Friday"' in app.text
        await app.keys("end", "c", "'flow'", "enter")
        assert "D flow" in app.text and "C out" in app.text
        await app.click("C out")
        await app.keys("'cost'", "enter", "enter")
        assert app.session.problem.flow.tolist() == [[0, 20], [120, 0]]


async def test_the_tables_of_a_workbook_are_picked_without_typing_a_range():
    write_workbook("b.xlsx", {"Blad1": [*DISTANCE, [], *FLOW], "Blad2": [["", "r", "s", "t"], *FLOW[1:]]})
    async with running() as app:
        await app.keys("o", "'b.xlsx'", "enter")
        assert "Flows !" in app.text and "Distances !" in app.text and "Blad1, A6:D9" in app.text
        await app.keys("t", "'A1:D4'", "enter")
        assert "symmetric flows" in app.text
        await app.keys("J", "home", "v", "up", "up", "up", "end", "enter")
        assert "one-way flows" in app.text
        await app.keys("enter", "enter")
        assert app.session.document.name == "b.xlsx" and app.session.stepper.cost == 3 + 27 + 22


async def test_a_workbook_with_flows_alone_opens_as_half_a_problem():
    write_workbook("b.xlsx", {"Flow": FLOW})
    async with running() as app:
        await app.keys("o", "'b.xlsx'", "enter")
        assert "i imports the distances" in app.text and not app.session.problem.distance.any()


async def test_names_can_take_the_place_of_their_codes():
    async with running() as app:
        await importing(app, "KSt,,41,42,43,Summa\n41,A,0,2,3,5\n42,B,1,0,4,5\n43,C,6,7,0,13\n")
        await app.keys("right", "c", "'names'", "enter", "enter")
        assert app.session.draft.departments == ("A", "B", "C") and app.session.problem.flow[2, 1] == 7


async def test_a_paste_with_totals_is_shown_and_a_part_of_the_table_is_not():
    async with running() as app:
        await app.paste("\t1\t2\t3\tSumma\n1\t0\t2\t3\t5\n2\t1\t0\t4\t5\n3\t6\t7\t0\t13\n")
        assert "E out" in app.text
        await app.keys("enter")
        assert (
            app.session.problem.flow[2, :3].tolist() == [6, 7, 0] and len(app.session.draft.departments) == 5
        )
        await importing(app, ",A,B,C,D\nA,0,2,3,1\nB,1,0,4,1\nC,6,7,0,1\nD,1,1,1,0\n")
        await app.paste("\tB\tC\nA\t8\t9\nB\t0\t5\n")
        assert ASKS not in app.text and app.session.problem.flow[0].tolist() == [0, 8, 9, 1]


async def test_imported_rooms_are_matched_to_their_occupants():
    async with running() as app:
        await importing(app, ",A,B\nA,0,2\nB,1,0\n")
        await importing(app, ",B,A\nB,0,3\nA,3,0\n", "distances")
        assert app.session.draft.by_name(app.session.draft.layout) == {"A": "A", "B": "B"}


def test_the_app_starts_with_the_question_that_the_command_line_refuses():
    Path("f.csv").write_text("From,To,Monday,Friday\nA,B,1,20\nB,A,3,40\n")
    with Terminal("--flow", "f.csv", "--grid", "1x2") as terminal:
        terminal.expect('[2] Read "Friday" as the flows')
        terminal.send("2\r")
        terminal.expect("cost 60")


@pytest.mark.parametrize(
    ("arguments", "question"), [(["--flow", "t.csv", "--grid", "2x2"], ASKS), (["t.csv"], ASKS)]
)
def test_the_sample_behind_a_cancelled_start_does_not_pass_for_the_file(arguments, question):
    Path("t.csv").write_text(STAFF)
    with Terminal(*arguments) as terminal:
        terminal.expect(question)
        terminal.send("\x1b")
        terminal.expect("Nothing was read. This is still paper-rooms.")


@pytest.mark.parametrize("seed", range(7))
async def test_no_keys_in_the_preview_break_it(seed):
    case, rng = quirks.dressed(seed), random.Random(seed)
    case.rows += [["Staff", 1, 2]]
    keys = ["r", "c", "t", "v", "1", "2", "down", "down", "right", "J", "end", "shift+up", "tab", "?"]
    async with running(size=rng.choice([(80, 24), (40, 12), (150, 50)])) as app:
        await app.import_({"start": "today", "flow": "flows"}.get(case.part, case.part), case.write())
        for _ in range(15):
            await app.keys(rng.choice(keys), *["down"] * rng.randrange(4), "enter")
            if len(app.app.screen_stack) == 1:
                break
        problem = app.session.problem
        assert app.session.stepper.cost == pytest.approx(problem.cost(app.session.stepper.assignment))
