"""Where a crawl starts: the registry's websites, the `crawl.sites` setting and the PPD's report library."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

from sqlmodel import Session, col, select

from actuarial.errors import InputError, UsageError
from crawlers import ppd
from crawlers.addresses import absolute, identity, site_of, typed_address
from crawlers.settings import CrawlSettings, Site
from db.crawls import age, last_crawls
from db.tables.plans import Plan
from identity import find_plan
from identity.registry import registry_website


@dataclass(frozen=True, slots=True)
class Start:
    site: Site  # its `plan` is a plan's id
    ppd_ids: tuple[int, ...] = ()  # set for the library
    plan_ids: tuple[str, ...] = ()  # all whose site it is
    hints: tuple[str, ...] = ()  # addresses in the plans' corners of a shared site

    def joined(self, other: "Start") -> "Start":
        return replace(
            self,
            plan_ids=tuple(dict.fromkeys(self.plan_ids + other.plan_ids)),
            hints=tuple(dict.fromkeys(self.hints + other.hints)),
        )


def start_pages(
    session: Session, settings: CrawlSettings, plan: str | None = None, url: str | None = None
) -> list[Start]:
    """Interrupted crawls first, then the longest unvisited, so that a killed crawl goes on where it was."""
    chosen = find_plan(session, plan) if plan else None
    listed = [_with_plan_id(session, site) for site in settings.sites]
    if url is not None:
        return [_start(_given(url, chosen, listed))]
    plans = _family(session, chosen) if chosen else _all_plans(session)
    ids = {plan.id for plan in plans}
    starts = [_start(site) for site in listed if not chosen or site.plan in ids]
    if settings.registry_sites:
        # Of two spellings of a shared site the first is kept, and an import must not change which.
        ordered = sorted(plans, key=lambda plan: not registry_website(plan.id))
        starts += [start for plan in ordered for start in _websites(plan)]
    unique: dict[str, Start] = {}
    for start in (*starts, *_library(settings, plans, chosen)):
        key = identity(start.site.url)
        unique[key] = unique.get(key, start).joined(start)
    if chosen and not unique:
        raise UsageError(
            f"{chosen.id}: no start page is known. Give one with --url, or add it to crawl.sites."
        )
    waited = {
        crawl.start: (2 if crawl.finished_at is None else 0, age(crawl.active_at).total_seconds())
        for crawl in last_crawls(session)
    }
    return sorted(unique.values(), key=lambda start: waited.get(start.site.url, (1, 0)), reverse=True)


def _start(site: Site, hints: tuple[str, ...] = ()) -> Start:
    return Start(site, plan_ids=(site.plan,) if site.plan else (), hints=hints)


def _given(url: str, plan: Plan | None, listed: Sequence[Site]) -> Site:
    try:
        address = typed_address(url)
    except ValueError as error:
        raise UsageError(f"--url: {error}") from None
    site = next((site for site in listed if identity(site.url) == identity(address)), Site(url=address))
    return site.model_copy(update={"url": address, "plan": plan.id if plan else site.plan})


def _with_plan_id(session: Session, site: Site) -> Site:
    """A plan that is not in the registry yet keeps its label: its reports will bring it in."""
    with suppress(InputError):
        if site.plan:
            return site.model_copy(update={"plan": find_plan(session, site.plan).id})
    return site


def _all_plans(session: Session) -> Sequence[Plan]:
    return session.exec(select(Plan).order_by(col(Plan.id))).all()


def _family(session: Session, plan: Plan) -> list[Plan]:
    """A plan, with those merged into it, its parts and its system: they share sites and reports."""
    return [plan] + [
        other
        for other in _all_plans(session)
        if plan.id in (other.merged_into, other.part_of) or other.id == plan.part_of
    ]


def _websites(plan: Plan) -> Iterator[Start]:
    for website in (plan.website or "").split():
        with suppress(ValueError):
            if "." in website:  # imported tables also say "N/A"
                site = Site(url=website, plan=plan.merged_into or plan.id)
                yield _start(site, _hints(plan, site))


def _hints(plan: Plan, site: Site) -> tuple[str, ...]:
    """The imported address and its top folder: a state's or a city's home page is far from its plans."""
    address = absolute(plan.imported_website or "")
    if not address or site_of(address) != site_of(site.url):
        return ()
    top, *deeper = urlsplit(address).path.strip("/").split("/")
    paths = [urlsplit(address)._replace(scheme="", netloc="").geturl(), *([f"/{top}/"] if deeper else [])]
    return tuple(filter(None, (absolute(path, site.url) for path in paths)))


def _library(settings: CrawlSettings, plans: Sequence[Plan], chosen: Plan | None) -> Iterator[Start]:
    ppd_ids = tuple(dict.fromkeys(plan.ppd_id for plan in plans if plan.ppd_id))
    if settings.ppd_library and ppd_ids:
        url = ppd.plan_page(settings, ppd_ids[0]) if chosen else ppd.report_folder(settings)
        yield Start(Site(url=url, plan=chosen.id if chosen else None), ppd_ids)
