"""A digest of all that the database holds about each plan, so that a build can tell which plans changed.

It is worked out from the schema, not from a list of inputs. A new table or column counts without being named
here, and no writer has to mark a plan.
"""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, Literal

from sqlalchemy import Column, Table, func, or_, select, type_coerce
from sqlalchemy.types import NullType
from sqlmodel import Session, col

from db.migrations.schema import metadata
from db.tables.decisions import Withdrawal
from db.tables.observations import Section
from db.tables.plans import Plan

NOT_INPUTS = {
    *("revision", "build", "builtplan", "result", "queueitem", "rowstate"),  # made by a build
    *("sighting", "crawl", "crawlstep", "crawledfile", "crawlproblem"),  # where reports were found
    "storedreply",  # answers reach a plan as observations
    "seriesvalue",  # yields reach a plan through the standard, which has a fingerprint of its own
}
_WITHDRAWABLE = {"plandecision": "plan", "planfactdecision": "fact", "pagedecision": "pages"}

Link = Literal["plan", "section", "document"]
_Owners = Mapping[Link, Mapping[Any, set[str]]]  # the plans that each plan id, section or document bears on
_KEYS: dict[str, Link] = {"plan.id": "plan", "section.id": "section", "document.sha256": "document"}
_NAMES: dict[str, Link] = {"plan_id": "plan", "section_id": "section", "document": "document"}


def input_digests(session: Session, plan_ids: Collection[str] | None = None) -> dict[str, str]:
    """By plan. A row is an input of the plans that it leads to; in a table that leads to none, of all."""
    session.flush()
    owners = _owners(session, plan_ids)
    digests = {plan: hashlib.sha256() for plans in owners["plan"].values() for plan in plans}
    for name, table in sorted(metadata().tables.items()):
        if name not in NOT_INPUTS:
            for plans, rows in _rows_by_owner(session, table, owners, narrow=plan_ids is not None):
                digest = hashlib.sha256(repr((name, rows)).encode()).digest()
                for plan in digests if plans is None else plans:
                    digests[plan].update(digest)
    return {plan: digest.hexdigest() for plan, digest in digests.items()}


def _owners(session: Session, wanted: Collection[str] | None) -> _Owners:
    connection = session.connection()
    merged_into = dict(connection.execute(select(col(Plan.id), col(Plan.merged_into))).all())
    plans = {}
    for plan_id in merged_into:
        heirs = [plan_id]  # a merged plan's facts go to the plan that it became
        while (heir := merged_into.get(heirs[-1])) and heir not in heirs:
            heirs.append(heir)
        if found := {heir for heir in heirs if wanted is None or heir in wanted}:
            plans[plan_id] = found
    sections, documents = {}, defaultdict[str, set[str]](set)
    query = select(col(Section.id), col(Section.plan_id), col(Section.document))
    if wanted is not None:
        query = query.where(col(Section.plan_id).in_(plans))
    for section_id, owner, document in connection.execute(query):
        if owner in plans:
            sections[section_id] = plans[owner]
            documents[document] |= plans[owner]
    return {"plan": plans, "section": sections, "document": documents}


def _links(table: Table) -> list[tuple[Column[Any], Link]]:
    """A document may hold many plans, so it counts only where no column is more exact."""
    links = [(column, link) for column in table.columns if (link := _link(column))]
    exact: list[tuple[Column[Any], Link]] = [(column, link) for column, link in links if link != "document"]
    if any(not column.nullable for column, _ in exact):
        return exact
    return links


def _link(column: Column[Any]) -> Link | None:
    keys = (str(column), *(key.target_fullname for key in column.foreign_keys))
    return next((_KEYS[key] for key in keys if key in _KEYS), _NAMES.get(column.name))


def _rows_by_owner(
    session: Session, table: Table, owners: _Owners, *, narrow: bool
) -> Iterator[tuple[set[str] | None, Sequence[tuple[Any, ...]]]]:
    """Rows as the driver gives them, since turning them into dates and lists would be most of the cost."""
    links = _links(table)
    columns = [column for column, _ in links]
    query = select(*(type_coerce(column, NullType()).label(None) for column in (*columns, *table.columns)))
    if table.name in _WITHDRAWABLE:  # so that a withdrawal is an input of its decision's plans only
        about = col(Withdrawal.kind) == _WITHDRAWABLE[table.name], col(Withdrawal.decision_id) == table.c.id
        query = query.add_columns(select(func.count()).where(*about).scalar_subquery())
    elif table.name == "withdrawal":
        query = query.where(table.c.kind.not_in(_WITHDRAWABLE.values()))
    if narrow and links:
        query = query.where(or_(*(column.in_(owners[link]) for column, link in links)))
    query = query.order_by(*columns, *table.primary_key).execution_options(yield_per=2000)
    rows = map(tuple, session.connection().execute(query))
    for keys, group in groupby(rows, itemgetter(slice(len(links)))):
        found = (owners[link].get(key, ()) for (_, link), key in zip(links, keys, strict=True))
        yield set[str]().union(*found) if links else None, list(group)
