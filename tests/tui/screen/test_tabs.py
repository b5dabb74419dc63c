"""Only what the problem uses is on the screen."""

import re
from pathlib import Path

import pytest

from driving import running
from roomswap.files import samples


def tabs(app):
    return re.match(r"╭─ (.*?) ─", app.text.split("\n")[1])[1].split()


async def test_a_tab_shows_once_it_is_asked_for_and_until_another_problem_opens():
    async with running(sample="clinic") as app:
        assert tabs(app) == ["Flow", "Distance"]
        await app.keys("C", "F")
        assert tabs(app) == ["Flow", "Distance", "Charges"]
        await app.keys("o", "'paper-tour'", "enter")
        assert "Routes" in tabs(app) and "Charges" not in tabs(app)


async def test_a_tab_shows_while_it_holds_something():
    async with running(sample="clinic") as app:
        await app.keys("p", "enter")
        assert tabs(app) == ["Flow", "Distance", "Rules"]
        await app.keys("u")
        assert tabs(app) == ["Flow", "Distance"]


@pytest.mark.parametrize("sample", samples.names())
async def test_no_tab_shrinks_to_a_letter(sample):
    async with running(sample=sample) as app:
        for key in "ROUCF":
            await app.keys(key)
            assert all(len(tab) > 3 or tab == "…" for tab in tabs(app))


async def test_the_dots_lead_to_a_tab_that_does_not_fit():
    async with running() as app:
        await app.keys("O", "U", "C", "F")
        first_hidden = ["Flow", "Distance", "Routes", "Rooms", "Rules", "Charges"][tabs(app).index("…")]
        await app.click("…")
        assert app.main.panes.current.title == first_hidden


async def test_export_offers_four_things_and_the_rest_behind_the_last():
    async with running(sample="clinic") as app:
        await app.keys("w")
        assert [choice.value for choice in app.app.screen._found] == [
            "clinic-report.html",
            "The working",
            "clinic.flow.csv",
            "Other formats",
        ]
        await app.keys("up", "enter", "enter")
        assert Path("clinic-report.xlsx").exists()


async def test_import_asks_what_a_file_holds_and_suggests_what_its_name_says():
    Path("distances.csv").write_text(
        "From,To,Metres\n1,2,7\n1,3,1\n1,4,1\n1,5,1\n2,3,1\n2,4,1\n2,5,1\n3,4,1\n3,5,1\n4,5,1"
    )
    async with running() as app:
        await app.keys("i", "'distances.csv'", "enter")
        assert "What does distances.csv hold?" in app.text and not app.session.unsaved
        await app.keys("enter")
        assert app.session.problem.distance[0, 1] == 7
