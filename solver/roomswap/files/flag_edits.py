"""What the flags that name no file do to a draft: rules, the ends of a tour, ratings and distances."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from roomswap.basics import ratings
from roomswap.basics.input_kinds import (
    ENTRY,
    EXIT,
    FORBID,
    GAP,
    MAX_MOVES,
    MAX_RATIO,
    MOVE_COST,
    ONLY,
    PIN,
    START,
    ValueFlag,
)
from roomswap.basics.names import key
from roomswap.basics.notes import Notify, warning
from roomswap.draft import edits, rule_edits, site_edits, sizing, today_by_name, walks
from roomswap.draft.draft import Draft
from roomswap.draft.open_floor import NO_ROOMS
from roomswap.errors import InputError, at
from roomswap.files.inputs import Inputs
from roomswap.problem import model_of
from roomswap.views import scene

EDITS: dict[ValueFlag, Callable[[Draft, str], Draft]] = {
    ENTRY: partial(rule_edits.with_end_of_routes, field="entry"),
    EXIT: partial(rule_edits.with_end_of_routes, field="exit"),
    PIN: partial(rule_edits.add_rule, field="pin"),
    FORBID: partial(rule_edits.add_rule, field="forbid"),
    ONLY: partial(rule_edits.add_rule, field="only"),
    MAX_MOVES: rule_edits.set_cap,
    MOVE_COST: rule_edits.set_price,
    MAX_RATIO: site_edits.with_max_ratio,
    GAP: site_edits.with_gap,
}
_OF_ROUTES = (ENTRY, EXIT)


def _with_distances(draft: Draft, inputs: Inputs, notify: Notify, *, are_from_a_table: bool) -> Draft:
    if draft.site and (inputs.fill_gaps or inputs.in_order):
        raise InputError(f"--{'fill-gaps' if inputs.fill_gaps else 'in-order'} is for rooms. {NO_ROOMS}")
    if draft.site:
        return site_edits.with_site(draft, draft.site.size, inputs.metric)
    if inputs.metric and not draft.metric and scene.has_positions(draft):
        notify(warning("--metric has no effect on the distances, only on the cost between centres."))
    elif inputs.metric and not draft.metric:
        notify(warning("--metric has no effect, since the distances do not come from x and y."))
    elif inputs.metric:
        draft = edits.measured(replace(draft, metric=inputs.metric))
    if not inputs.fill_gaps or are_from_a_table:
        return draft
    if draft.plan or draft.metric:
        notify(warning("--fill-gaps has no effect, since no distance is missing."))
        return draft
    with at("--fill-gaps"):
        return edits.with_gaps_filled(draft)


def _with_ends(draft: Draft, inputs: Inputs, notify: Notify) -> Draft:
    first, last = (str(room) if room is not None else "" for room in (inputs.first, inputs.last))
    if not (inputs.open or first or last):
        return draft
    model = model_of(draft.problem(may_be_unfinished=True))
    if model.tour is None and not inputs.tour:
        raise InputError("--open, --first and --last are for a walk through all rooms. Also give --tour.")
    stops = list(range(len(draft.rooms))) if model.tour is None else model.tour.tolist()
    if inputs.open:
        draft, stops = walks.touring(draft, is_open=True), sorted(stops)
    elif last and not model.is_open_walk:
        text = "after --last the tour still comes back to its start. For a walk that ends, give --open."
        notify(warning(text))
        if key(first) == key(last):
            last = ""
    with at("--first and --last" if first and last else "--first" if first else "--last"):
        return walks.with_ends(draft, stops, first, last)


def _with_values(draft: Draft, inputs: Inputs, flags: Iterable[ValueFlag]) -> Draft:
    for flag in flags:
        for text in inputs.values.get(flag, ()):
            with at(f"--{flag.flag} {text}" if flag.may_repeat else f"--{flag.flag}"):
                draft = EDITS[flag](draft, text)
    return draft


def with_entry_and_exit(draft: Draft, inputs: Inputs) -> Draft:
    """Apply --entry and --exit. They may add departments, so they come before the tables that name those."""
    return _with_values(draft, inputs, _OF_ROUTES)


def with_limits_of_site(draft: Draft, inputs: Inputs) -> Draft:
    return _with_values(draft, inputs, (MAX_RATIO, GAP)) if draft.site else draft


def _warn_of_idle_flags(draft: Draft, inputs: Inputs, notify: Notify) -> None:
    says_today = START in inputs.tables or inputs.file or inputs.sample or inputs.in_order
    counts_moves = draft.max_moves is not None or draft.move_cost
    if counts_moves and not draft.site and not says_today and not today_by_name.rooms_of_names(draft):
        notify(warning("with no --start, moves are counted from department k in room k."))
    if inputs.ratings is not None and not draft.has_ratings:
        notify(warning("--ratings has no effect, since the flows have no letters."))
    if inputs.room_area is not None and not sizing.areas_of(draft):
        notify(warning("--room-area has no effect, since no department has an area. Give --departments."))
    if sizing.has_idle_areas(draft):
        advice = "Give --rooms an Area column, or give --room-area to have them take several rooms."
        notify(warning(f"no room has a size, so the departments' sizes have no effect. {advice}"))


def applied(draft: Draft, inputs: Inputs, notify: Notify, *, has_distance_table: bool) -> Draft:
    draft = _with_distances(draft, inputs, notify, are_from_a_table=has_distance_table)
    if (scale := inputs.ratings) is not None:
        with at("--ratings"):
            draft = edits.with_ratings(draft, scale if isinstance(scale, str) else ratings.in_words(scale))
    draft = _with_values(
        _with_ends(draft, inputs, notify), inputs, [flag for flag in EDITS if flag not in _OF_ROUTES]
    )
    if inputs.in_order:
        draft = replace(draft, has_today=True)
    _warn_of_idle_flags(draft, inputs, notify)
    return draft
