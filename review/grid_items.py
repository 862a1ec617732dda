"""The queue's items about member grids."""

from collections.abc import Iterator, Mapping

from sqlmodel import Session, col, select

from db.precedence import Place
from db.standing import Subject
from db.tables.decisions import Decision
from db.tables.observations import MemberGrid
from review.doubts import UNEXPLAINED, UNKNOWN_SIZE, Effect, at_stake
from review.items import Row, effect_columns, flag_columns, item_about
from review.rereading import reread_flag
from review.subjects import GRIDS, subject_for, value_of


def grid_items(
    session: Session,
    places: Mapping[int, Place],
    decided: Mapping[Subject, Decision],
    sizes: Mapping[str, float],
) -> Iterator[Row]:
    """A grid that several reports print alike is asked about once."""
    query = select(MemberGrid).where(col(MemberGrid.section_id).in_(places))
    grids = {subject_for(grid): grid for grid in session.exec(query)}

    def printing(about: Subject) -> tuple[object, ...]:
        return places[about.section_id].plan_id, about.field, about.closing, value_of(grids[about])

    answered = {
        printing(about) for about, grid in grids.items() if grid.status == "accepted" or about in decided
    }
    for about in sorted(grids.keys() | {about for about in decided if about.field in GRIDS}):
        grid, decision = grids.get(about), decided.get(about)
        effect: Effect = "in_panel" if decision and decision.action != "reject" else "missing"
        if decision and (flag := reread_flag(session, decision, value_of(grid))):
            flags, page = [flag], decision.page
        elif grid and printing(about) not in answered:
            answered.add(printing(about))
            flags, page = grid.flags or UNEXPLAINED, grid.page
        else:
            continue
        place = places[about.section_id]
        dollars = at_stake(sizes.get(place.plan_id, UNKNOWN_SIZE), about.field, effect, 1.0)
        item = item_about("grid", place, about, None, page)
        yield item | effect_columns(dollars) | flag_columns(flags) | {"effect": effect}
