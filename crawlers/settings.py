"""The `[crawl]` settings. Importing this module does not import Scrapy."""

from importlib.metadata import PackageNotFoundError, version

from pydantic import BaseModel, ConfigDict, Field

ROBOT_NAME = "pensionpanel"


class CrawlSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    contact: str = Field(default="", pattern=r"^[ -~]*$")  # an email or web address, sent in the user agent
    page_budget: int = Field(default=300, ge=1)  # pages from one start page
    file_budget: int = Field(default=500, ge=1)  # new files from one start page in one crawl
    file_megabytes: float = Field(default=250, gt=0)
    delay_seconds: float = Field(default=1, ge=0)  # the least wait between requests to one host
    timeout_seconds: float = Field(default=60, gt=0)  # of silence from the server
    retries: int = Field(default=2, ge=0)
    longest_wait_seconds: float = Field(
        default=300, ge=0
    )  # a site that asks for more is left until next time
    sites_at_once: int = Field(default=8, ge=1)
    verify_certificates: bool = True
    ppd_library: bool = True  # also look in the Public Plans Database's report library
    ppd_site: str = Field(default="https://publicplansdata.org", pattern=r"^https?://[^/\s]+(/\S*)?$")

    @property
    def user_agent(self) -> str:
        try:
            product = f"{ROBOT_NAME}/{version('pensionpanel')}"
        except PackageNotFoundError:
            product = ROBOT_NAME
        return f"{product} (public pension research{f'; +{self.contact}' if self.contact else ''})"
