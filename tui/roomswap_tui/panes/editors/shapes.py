"""The editor of the departments' shapes on a site."""

from collections.abc import Mapping, Sequence

from roomswap.basics.input_kinds import DEPARTMENTS
from roomswap.draft import site_edits
from roomswap.draft.draft import Draft
from roomswap.errors import at
from roomswap.sites.site import as_site
from roomswap.views import rectangles
from roomswap_tui.panes.editors.records import Column, Records
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.lines import Line
from roomswap_tui.widgets.view import Hint

_ON_A_SITE = (
    Column("Area", "size", "Its rectangle has exactly this area."),
    Column("Ratio", "max_ratio", "The limit on its longer side over its shorter."),
    Column("Side", "min_side", "Neither side may be shorter than this."),
    Column("Length", "length", "With no area, it is a machine that keeps its sides."),
    Column("Width", "width", "A machine may be turned."),
    Column("X", "x", "With no size, it is a door at this point."),
    Column("Y", "y", "Y goes down the plan."),
    Column("Today", "today", "Type x y width depth, as 0 2 8 5.", holds_text=True),
)
_IN_A_ROW = (
    Column("Length", "length", "Its extent along the row."),
    Column("Width", "width", "Only the drawing uses it."),
    Column("X", "x", "With no length, it is a door at this point."),
    Column("Today", "today", "Type the x at which it begins.", holds_text=True),
)


class Shapes(Records):
    input_kind, name_of_form = DEPARTMENTS, "Shapes"

    @property
    def fields(self) -> Sequence[Column]:
        site = self.session.draft.site
        return _IN_A_ROW if site and site.is_row else _ON_A_SITE

    def text_in(self, draft: Draft, i: int, j: int) -> str:
        value = getattr(draft.about_departments[i], self.fields[j].field)
        return value if isinstance(value, str) else " ".join(value).strip()

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        with at("Not changed"):
            return site_edits.set_shapes(draft, self.by_field(texts))

    def heading(self, width: int) -> list[Line]:
        return self.links(Hint(rectangles.extent(as_site(self.session.problem)), "distances"))
