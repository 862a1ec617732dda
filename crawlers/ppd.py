"""The Public Plans Database's addresses, as its users report them, and the download of its data."""

import re
from collections.abc import Iterable
from urllib.parse import unquote, urlencode, urlsplit

from actuarial.errors import InputError
from crawlers.content import describe
from crawlers.messages import Order, Visit
from crawlers.process import run_spider
from crawlers.settings import CrawlSettings, Site

# STATE_TOKEN_TYPE_YEAR_ID.pdf
_REPORT_NAME = re.compile(r"/[A-Z]{2}_[^/]+_(?:19|20)\d\d((?:_\d+)+)[^/]*\.pdf$", re.IGNORECASE)
_BY_HAND = "Save the data from a browser and give it to `pensionpanel import ppd FILE`."


def plan_page(settings: CrawlSettings, ppd_id: int) -> str:
    return _address(settings, f"quick-facts/by-pension-plan/plan/?ppd_id={ppd_id}")


def report_folder(settings: CrawlSettings) -> str:
    return _address(settings, "reports/")


def report_ids(url: str) -> set[int]:
    """The PPD ids in the name of a report of the library."""
    match = _REPORT_NAME.search(unquote(urlsplit(url).path))
    return set(map(int, match[1].split("_")[1:])) if match else set()


def download_ppd(
    settings: CrawlSettings,
    variables: Iterable[str],
    first_year: int | None = None,
    last_year: int | None = None,
) -> tuple[str, bytes]:
    """The address asked, and the CSV file that came from it."""
    query = {
        "q": "QVariables",
        "variables": ",".join(dict.fromkeys(["ppd_id", "fy", *variables])),
        "filterfystart": first_year,
        "filterfyend": last_year,
        "filtereegroupid": 0,  # whole plans only, without rows for their groups and tiers
        "filtertierid": 0,
        "format": "csv",
        "includeheader": 1,
    }
    api = _address(settings, "api/")
    given = {name: value for name, value in query.items() if value is not None}
    site = Site.model_construct(url=f"{api}?{urlencode(given, safe=',')}")
    body = b""
    for event in run_spider(Order("table", site, settings)):
        if isinstance(event, Visit):
            body = event.body or b""
        elif event.problems:
            raise InputError(f"{api}: {event.problems[0].cause}. {_BY_HAND}")
    if b"ppd_id" not in body.partition(b"\n")[0].lower() or body.lstrip().startswith((b"<", b"[", b"{")):
        raise InputError(f"{api}: the site sent {describe(body)} in place of the data. {_BY_HAND}")
    return site.url, body


def _address(settings: CrawlSettings, path: str) -> str:
    return f"{settings.ppd_site.rstrip('/')}/{path}"
