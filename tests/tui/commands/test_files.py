import shutil
from pathlib import Path

from driving import running
from roomswap.files import samples


async def test_an_import_is_one_undo_step_and_a_failed_one_changes_nothing():
    Path("bad.csv").write_text(",1,2\n1,0,lots\n2,0,0")
    Path("good.csv").write_text("From;To;Trips\n1;2;1.500")
    async with running() as app:
        await app.keys("i", "'bad.csv'", "enter", "enter")
        assert '"lots" is not a number' in app.text and not app.session.unsaved
        await app.keys("escape", "i", "'good.csv --decimal comma'", "enter", "enter")
        assert app.session.problem.flow[0, 1] == 1500 and "good.csv: 2 departments" in app.text
        await app.keys("u")
        assert not app.session.unsaved


async def test_a_pair_of_tables_can_be_opened_one_after_the_other():
    shutil.copytree(samples.FOLDER, "s")
    async with running() as app:
        await app.keys(
            "o",
            "'s/clinic-flow.csv'",
            "enter",
            "i",
            "'s/clinic-distance.csv'",
            "enter",
            "enter",
        )
        cost = app.session.stepper.cost
        await app.keys("o", "'s/clinic.xlsx'", "enter", "d")
        assert app.session.document.name == "clinic.xlsx" and app.session.stepper.cost == cost > 0


async def test_unsaved_work_is_offered_only_for_its_own_problem():
    Path("f.csv").write_text("From,To,Trips\nA,B,1")
    async with running() as app:
        await app.keys("5", "enter")
        app.main.keeper.keep()
        app.main.keeper._own.release()
    async with running(sample="paper-tour") as app:
        await app.keys("o", "'f.csv'", "enter")
        assert app.session.document.name == "f.csv" and "Recover them?" not in app.text
        await app.keys("o", "'paper-rooms'", "enter")
        assert "Recover them?" in app.text


async def test_a_report_names_only_the_imports_that_still_count():
    Path("first.csv").write_text("From,To,Trips\nHelp desk,Helpdesk,3")
    Path("second.csv").write_text("From,To,Trips\nLab,Ward,3")

    async def report():
        await app.keys("w", "'r.html'", "enter")
        text = Path("r.html").read_text("utf-8")
        Path("r.html").unlink()
        return [words in text for words in ("first.csv", "misspelt", "second.csv")]

    async with running(sample="clinic") as app:
        await app.keys("i", "'first.csv'", "enter", "enter", "enter")
        assert "replace the earlier flows" in app.main.controls.message
        assert await report() == [True, True, False]
        await app.keys("u")
        assert await report() == [False, False, False]
        await app.keys("y", "i", "'second.csv'", "enter", "enter")
        assert await report() == [False, False, True]
