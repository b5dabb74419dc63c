"""The patch of a list with a row to each name: rooms, departments, or today's layout."""

from collections import defaultdict

from roomswap.basics.arithmetic import evaluate
from roomswap.patching.contents import NUMBER_ROLES, RecordsEdit
from roomswap.patching.patch import CannotPatchError, Name, Patch
from roomswap.patching.tables import labels
from roomswap.patching.tables.spelling import Spelling, commonest
from roomswap.patching.tables.totals import Totals, runs_beside
from roomswap.tables import vocabulary
from roomswap.tables.reading import Form
from roomswap.tables.table import SAMPLE


class _List:
    def __init__(self, patch: Patch, edit: RecordsEdit) -> None:
        self.patch, self.edit, self.names, self.places = patch, edit, edit.names, patch.places
        places = self.places
        self.naming = places.column_of(edit.noun)
        # A department of several rooms may have a row for each.
        self.old_rows = defaultdict[int | None, list[int]](list)
        for k, row in enumerate(places.rows):
            position = k if self.naming is None else self.names.old_position_of(places.name(row, self.naming))
            self.old_rows[position].append(row)
        self.has_a_row_to_a_room = places.form is Form.LAYOUT and not any(
            len(edit.before["room"][old]) > 1 == len(rows)
            for old, rows in self.old_rows.items()
            if old is not None
        )
        self.spellings = {role: self._spelling(role) for role in edit.after}

    def _texts(self, role: str) -> list[str]:
        return [
            self.places.text(row, k)
            for row in self.places.rows[:SAMPLE]
            for k in self.places.columns_of(role)
        ]

    def _spelling(self, role: str) -> Spelling:
        return Spelling(self.places, self._texts(role))

    def _rooms(self, rooms: tuple[str, ...]) -> str:
        joint = ", " if any(" " in room for room in rooms) or self.places.separator == " " else " "
        return Name(joint.replace(",", ";" if self.places.separator == "," else ",").join(rooms))

    def _pin(self, k: int, row: int) -> str:
        """The text for a department's pin. A column of yes and no keeps that form where it can."""
        pins, texts = self.edit.after["pin"][k], list(filter(None, self._texts("pin")))
        answers = [(text, vocabulary.yes_or_no(text)) for text in texts]
        if not texts or any(says is None or text in self.edit.rooms.before for text, says in answers):
            return self._rooms(pins)
        if not pins:
            return commonest((text for text, says in answers if not says), "")
        today = [self.patch.text(row, column) for column in self.places.columns_of("room")]
        stays = pins == (tuple(today) or self.edit.after["room"][k])
        return commonest((text for text, says in answers if says), "yes") if stays else self._rooms(pins)

    def _write(self, k: int, row: int, role: str) -> None:
        texts, columns = self.edit.after[role][k], self.places.columns_of(role)
        if role in NUMBER_ROLES:
            text = self.spellings[role].of_value(evaluate(texts[0])) if texts else ""
        else:
            text = self._pin(k, row) if role == "pin" else self._rooms(texts)
        for column in columns:
            self.patch.set(row, column, text if column == columns[0] else "")

    def _new_row(self, k: int) -> int:
        row = self.patch.rows.new(self.places.rows[-1])
        if self.naming is not None:
            self.patch.set(row, self.naming, Name(self.names.after[k]))
        return row

    def _rows_of_layout(self, k: int, rows: list[int]) -> list[int]:
        """One row for each of a department's rooms. A room that the department keeps stays in its row."""
        (column,), rooms = self.places.columns_of("room"), self.edit.after["room"][k]
        staying = {self.places.name(row, column): row for row in rows}
        staying = {room: row for room, row in staying.items() if room in rooms}
        spare = [row for row in rows if row not in staying.values()]
        for room in rooms:
            if room not in staying:
                staying[room] = spare.pop(0) if spare else self._new_row(k)
                self.patch.set(staying[room], column, Name(room))
        return list(staying.values())

    def _rows_of(self, k: int, *, lists_everyone: bool) -> list[int]:
        old, roles = self.names.old_positions[k], self.edit.changed_roles(k)
        rows = self.old_rows.get(old, []) if old is not None else []
        if (former := self.names.former_name(k)) is not None and self.naming is not None:
            labels.rename(self.patch, [(row, self.naming) for row in rows], former, self.names.after[k])
        if self.has_a_row_to_a_room:
            return self._rows_of_layout(k, rows) if roles else rows
        if not rows and (roles or (old is None and lists_everyone)):
            rows = [self._new_row(k)]
        for role in roles:
            self._write(k, rows[0], role)
        return rows

    def _rename_rooms_of_stays(self) -> None:
        rooms = self.edit.rooms
        for column in self.places.columns_of("room") if self.places.form is Form.DEPARTMENTS else ():
            for row in self.places.rows:
                old = rooms.old_position_of(self.places.name(row, column))
                if old in rooms.new_positions and rooms.former_name(k := rooms.new_positions[old]):
                    self.patch.set(row, column, Name(rooms.after[k]))

    def make(self) -> None:
        places, names = self.places, self.names
        if self.edit.moves_a_room and (places.columns_of("latitude") or places.has_cell_mates):
            raise CannotPatchError("its positions are not a plain X and Y")
        self._rename_rooms_of_stays()
        lists_everyone = self.old_rows.keys() >= set(range(len(names.before)))
        on_screen = [
            row for k in range(len(names.after)) for row in self._rows_of(k, lists_everyone=lists_everyone)
        ]
        kept, new = [row for row in on_screen if row >= 0], [row for row in on_screen if row < 0]
        was_in_order = [row for k in range(len(names.before)) for row in self.old_rows[k]] == places.rows
        order = on_screen if was_in_order else [*sorted(kept), *new]
        others = places.unused_columns
        spelling = self._spelling("size")
        labels.number_new_rows(self.patch, new, others, spelling)
        self.patch.arrange_rows([row for row in places.rows if row not in self.old_rows[None]], order)
        total, totals = max(places.rows) + 1, Totals(self.patch, spelling)
        for row in {total, total + 1} & places.row_roles.keys():
            groups = runs_beside(row, [*places.rows, *new], [*places.rows, row], [*order, row])
            for column in [*places.columns_of("size", "rooms"), *others]:
                if found := totals.find(row, groups, [column]):
                    totals.update(row, *found, [column])


def make(patch: Patch, edit: RecordsEdit) -> None:
    _List(patch, edit).make()
