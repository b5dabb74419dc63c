"""Departments of several rooms, each drawn as one block with no walls inside."""

from collections.abc import Mapping, Sequence

from rich.style import Style
from textual.geometry import Region, Size

from roomswap import Problem
from roomswap.basics.arrays import Array
from roomswap.basics.names import printable
from roomswap.views import blocks, colours, marks, sentences
from roomswap.views.blocks import Block, Blocks
from roomswap.views.scene import Link
from roomswap_tui.panes.plan import captions, outlines
from roomswap_tui.panes.plan.box_picture import BoxPicture, in_lines
from roomswap_tui.panes.plan.outlines import Side
from roomswap_tui.panes.plan.picture import Content
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.dots import Dots, Text

# A room's box of at least this size shows a gain. A smaller one shows a single character.
_ROOMY = Size(6, 2)


class BlockPicture(BoxPicture):
    """A picture of blocks. Its boxes shrink further than a BoxPicture's, so that the whole layout shows."""

    smallest, scrolling_width = Size(2, 1), 2
    _blocks: Blocks

    def show(self, problem: Problem, places: Array, links: Sequence[Link]) -> None:
        self._blocks = Blocks(self._boxes, self._scene.levels, problem, places)
        self._nobody = len(problem.departments)
        super().show(problem, places, links)

    def _colour(self, room: int) -> Style:
        holder = self._blocks.holders[room]
        return styles.PLAIN if holder == self._nobody else styles.of_colour(colours.of_department(holder))

    def add_colours(self, dots: Dots, view: Region, rooms: list[int]) -> None:
        """Paint each room in its department's colour.

        A room owns its top and left sides, so the second pass paints them over its neighbours' colours.
        """
        for inset in (0, 1):
            for room in rooms:
                x, y, width, height = self.regions[room].translate(-view.offset)
                if colour := self._colour(room):
                    dots.paint(range(x, x + width - inset), range(y, y + height - inset), colour)

    def _on_colour(self, room: int, style: Style) -> Style:
        """The style in the room's own colours, since green or red text cannot be read on every background.

        A reversed style is left alone, as it has a background of its own.
        """
        return style if style.reverse else style + self._colour(room)

    def name_spot(self, room: int) -> tuple[float, float]:
        block = next(block for block in self._blocks.all if room in block.rooms)
        x, y, width, height = self.regions[block.first].union(self.regions[block.last])
        return x + (width - 1) / 2, y + (height - 1) // 2

    @property
    def is_roomy(self) -> bool:
        return self.box.width >= _ROOMY.width and self.box.height >= _ROOMY.height

    def sides_of(self, room: int) -> list[Side]:
        order = (blocks.ABOVE, blocks.BELOW, blocks.LEFT, blocks.RIGHT)
        lines = zip(order, super().sides_of(room), strict=True)
        return [line for side, line in lines if self._blocks.beside(room, side) is None]

    def _name(self, block: Block, labels: Sequence[str], content: Content, view: Region) -> list[Text]:
        """The lines of a block's name, centred in the part of the name's area that is in view."""
        whole = self.regions[block.first].union(self.regions[block.last])
        x, y, width, height = whole.intersection(view) if whole.overlaps(view) else whole
        names, name, inside = list(dict.fromkeys(labels)), labels[content.row], max(1, width - 2)
        if name == sentences.EMPTY and (inside < len(name) or height < 3):
            return []
        lines = in_lines(name, inside, max(1, height - 2)) or [headings.cut(names, names.index(name), inside)]
        top = y + (height - len(lines)) // 2
        return [
            Text.centred(
                printable(line), x + 1, inside, top + k, self._on_colour(block.first, content.name_style)
            )
            for k, line in enumerate(lines)
        ]

    def _sign(self, room: int, content: Content) -> Text:
        """The gain or mark in one room.

        A loss shows only under the cursor, because a number in every room would hide the blocks.
        """
        (x, y, width, height), text, style = self.regions[room], content.gain, content.gain_style
        if content.is_leaving:
            text, style = captions.LEAVING, styles.KEY
        elif not (content.has_cursor and text) and not text.startswith(("+", marks.BEST)):
            signs = content.marks.replace(captions.PARTNER, "")
            text, style = signs if self.is_roomy or signs == captions.PINNED else "", styles.LEVEL
        style = self._on_colour(room, style)
        if self.is_roomy:
            return Text.centred(text[: width - 2], x + 1, width - 2, y + height - 2, style)
        if content.has_cursor:
            text, style = text or "·", styles.CURSOR
        return Text.centred(text[:1], x + 1, width - 2, y + (height - 1) // 2, style)

    def add_rooms(
        self, dots: Dots, view: Region, labels: Sequence[str], contents: Mapping[int, Content]
    ) -> None:
        """Draw the names and signs. A name hides any sign but the cursor and the room to give up.

        Where one of those two is a single cell on a name, it highlights the letter instead of replacing it.
        """
        names, others, on_top = list[Text](), list[Text](), list[Text]()
        for block in self._blocks.all:
            if shown := [contents[room] for room in block.rooms if room in contents]:
                names += self._name(block, labels, shown[0], view)
        for room, content in contents.items():
            (on_top if content.has_cursor or content.is_leaving else others).append(self._sign(room, content))
            if self.is_roomy and content.has_cursor:
                box = self.regions[room]
                outlines.add_cursor(dots, box.translate(-view.offset))
                others.append(
                    Text(box.x + 1, box.y, headings.cut(self._rooms, room, box.width - 2), styles.KEY)
                )
        taken = {cell for name in names for cell in name.cells(margin=1)}
        for x, y, text, style in [*(each for each in others if not taken & each.cells()), *names]:
            dots.text(x - view.x, y - view.y, text, style)
        letters = {cell for name in names for cell in name.cells()}
        for each in on_top:
            x, y = each.x - view.x, each.y - view.y
            if len(each.text) == 1 and (each.x, each.y) in letters:
                dots.paint(range(x, x + 1), range(y, y + 1), styles.CURSOR)
            else:
                dots.text(x, y, each.text, each.style)
