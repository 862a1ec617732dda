"""The `[crawl]` settings. Importing this module does not import Scrapy."""

import re
from importlib.metadata import PackageNotFoundError, version
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from crawlers.addresses import typed_address

ROBOT_NAME = "pensionpanel"


def _pattern(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"{text!r} is not a regular expression: {error}") from None
    return text


_Address = Annotated[str, AfterValidator(typed_address)]
_Pattern = Annotated[str, AfterValidator(_pattern)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Site(_Strict):
    """A start page, with what the spider cannot tell by itself."""

    url: _Address
    plan: str | None = None
    hosts: tuple[_Address, ...] = ()  # other hosts whose pages belong to the site
    follow: _Pattern | None = None  # links to take first, whatever they are called
    skip: _Pattern | None = None  # links never to take
    page_budget: int | None = Field(default=None, ge=1)


class Expected(_Strict):
    """When a plan's reports come, where its past reports do not tell."""

    plan: str
    kind: Literal["valuation", "annual_report"]
    months: float | None = Field(default=None, ge=0, le=60)  # from the close of the year
    every_years: int | None = Field(default=None, ge=0, le=10)  # 0 if the plan publishes none


class CrawlSettings(_Strict):
    contact: str = Field(default="", pattern=r"^[ -~]*$")  # an email or web address, sent in the user agent
    page_budget: int = Field(default=300, ge=1)  # pages from one start page
    file_budget: int = Field(default=500, ge=1)  # new files from one start page in one crawl
    file_megabytes: float = Field(default=250, gt=0)
    delay_seconds: float = Field(default=0.5, ge=0)  # the least wait between requests to one host
    timeout_seconds: float = Field(default=60, gt=0)  # of silence from the server
    retries: int = Field(default=2, ge=0)
    longest_wait_seconds: float = Field(default=300, ge=0)  # a site that asks for more waits for next time
    recheck_days: float = Field(default=30, ge=0)  # after which a file is downloaded again in full
    sites_at_once: int = Field(default=8, ge=1, le=12)  # each holds a database connection
    verify_certificates: bool = True
    browser: bool = True  # if the extra and Chromium are installed
    chromium: str = ""  # the program, if it is not on the PATH under a usual name
    browser_budget: int = Field(default=50, ge=1)  # pages opened in the browser from one start page
    browser_sandbox: bool = True
    expected: tuple[Expected, ...] = ()
    sites: tuple[Site, ...] = ()
    registry_sites: bool = True  # start from the website of each plan in the registry
    ppd_library: bool = True  # also look in the Public Plans Database's report library
    ppd_site: _Address = "https://publicplansdata.org/"

    @property
    def user_agent(self) -> str:
        try:
            product = f"{ROBOT_NAME}/{version('pensionpanel')}"
        except PackageNotFoundError:
            product = ROBOT_NAME
        return f"{product} (public pension research{f'; +{self.contact}' if self.contact else ''})"
