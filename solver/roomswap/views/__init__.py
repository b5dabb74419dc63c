"""Sentences, figures and pictures of a layout, for the screen and the reports alike.

    Stepper ─► views/lesson: stages of sheets ─┬─► the lesson's pane
                                               └─► views/working: headings, text, tables ─► formats/pages

A sheet gives each cell's number and its arithmetic, so the lesson, `--trace` and the working cannot
disagree. The working replays a `Trail`: the app's own, or the one that `files/trails.py` makes of a file's
steps and a result.

    moves, whereabouts, walking ─► moving_list ─┬─► the Moves pane
                                                └─► summary, report_tables ─► text, page, picture, workbook

A figure that a person reads is `Model.own_cost`, which leaves out the assumed trips. `Problem.has_today`
says whether there is a saving at all.
"""
