"""Settings: `pensionpanel.toml` in the workspace, then the environment, then options."""

import os
import tomllib
from pathlib import Path
from typing import Any

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
)

from actuarial.errors import UsageError
from actuarial.methods import DEFAULT_METHOD
from crawlers.settings import CrawlSettings
from db.workspace import Workspace
from extractors.pdf.options import Limits, ReadOptions
from flows.second_reader.settings import KEY_VARIABLE, SecondReaderSettings
from importers.home_pages import restore_home_pages
from tabular.toml import read_toml

FILE_NAME = "pensionpanel.toml"
STANDARD_SETTINGS = (
    "method",
    "rate",
    "basis",
    "equation_7",
    "own_grid",
    "own_duration",
    "own_figures",
    "assumptions",
)
_PREFIX = "PENSIONPANEL_"


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class ReviewSettings(_Strict):
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    users: dict[str, str] = {}
    allowed_hosts: list[str] = []
    upload_limit_mb: float = Field(default=200, gt=0)
    first_year: int = Field(default=2000, ge=1, le=9999)  # rows of earlier years can wait


class ServeSettings(_Strict):
    """A schedule is a cron expression; an empty one leaves the deployment to be started by hand."""

    refresh_schedule: str = "0 3 * * 1"
    rebuild_schedule: str = "0 * * * *"
    timezone: str = "UTC"
    port: int = Field(default=4200, ge=1, le=65535)
    out: Path = Path("out")
    retries: int = Field(default=2, ge=0)
    retry_seconds: float = Field(default=10, ge=0)


class Settings(_Strict):
    home: Path
    database_url: str | None = None
    store_url: str | None = None
    dask_address: str | None = None
    jobs: int | None = Field(default=None, ge=1)
    ocr: bool = True

    method: str = DEFAULT_METHOD
    rate: float | str | dict[str, float | str] | None = None
    basis: str | None = None
    equation_7: bool = False
    own_grid: bool = False
    own_duration: bool = False
    own_figures: bool = False
    assumptions: Path | None = None

    limits: Limits = Limits()
    crawl: CrawlSettings = CrawlSettings()
    review: ReviewSettings = ReviewSettings()
    serve: ServeSettings = ServeSettings()
    second_reader: SecondReaderSettings | None = None

    @field_validator("limits", mode="wrap")
    @classmethod
    def _name_the_source(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(given)
        except UsageError as error:
            raise ValueError(error) from None

    def open_workspace(self) -> Workspace:
        workspace = Workspace(self.home, self.database_url, self.store_url)
        restore_home_pages(workspace)
        return workspace

    def read_options(self) -> ReadOptions:
        return ReadOptions(ocr=self.ocr, limits=self.limits)


_SECTIONS = ("limits", "crawl", "review", "serve", "second_reader")


def load_settings(home: Path | str | None = None, **options: Any) -> Settings:
    """An option of None is not set. A section's options come as a dict: `review={"port": 9000}`."""
    home = Path(home or os.environ.get(f"{_PREFIX}HOME") or "pensionpanel-data").expanduser().absolute()
    merged: dict[str, Any] = {}
    origins: dict[tuple[str, ...], str] = {}
    layers = [
        (str(home / FILE_NAME), _from_file(home / FILE_NAME)),
        *_from_environment(),
        ("option", options),
    ]
    for origin, layer in layers:
        for key, value in layer.items():
            if key in _SECTIONS and isinstance(value, dict) and isinstance(merged.setdefault(key, {}), dict):
                given = {name: entry for name, entry in value.items() if entry is not None}
                merged[key].update(given)
                origins.setdefault((key,), origin)
                origins.update({(key, name): origin for name in given})
            elif value is not None:
                merged[key] = value
                origins[key,] = origin
    try:
        return Settings.model_validate({**merged, "home": home})
    except ValidationError as error:
        fault = error.errors()[0]
        place = tuple(map(str, fault["loc"]))[: 2 if fault["loc"][0] in _SECTIONS else 1]
        origin = origins.get(place) or next(source for key, source in origins.items() if key[0] == place[0])
        unknown = fault["type"] in ("extra_forbidden", "unexpected_keyword_argument")
        cause = "no such setting" if unknown else fault["msg"].removeprefix("Value error, ")
        raise UsageError(f"{origin}: {'.'.join(place)}: {cause}") from None


def _from_file(path: Path) -> dict[str, Any]:
    if not path.is_file():
        return {}
    settings = read_toml(path, 'method = "bea-2013"')
    if "home" in settings:
        raise UsageError(f"{path}: home: the workspace is chosen by {_PREFIX}HOME, not by a file inside it")
    if isinstance(settings.get("assumptions"), str):
        settings["assumptions"] = path.parent / settings["assumptions"]
    return settings


def _from_environment() -> list[tuple[str, dict[str, Any]]]:
    """PENSIONPANEL_METHOD sets `method`, and PENSIONPANEL_CRAWL_CONTACT sets `contact` under `[crawl]`."""
    layers: list[tuple[str, dict[str, Any]]] = []
    for variable, text in os.environ.items():
        if not variable.startswith(_PREFIX) or not text or variable == KEY_VARIABLE:
            continue
        name = variable.removeprefix(_PREFIX).lower()
        section = next((section for section in _SECTIONS if name.startswith(f"{section}_")), None)
        if section and (key := name.removeprefix(f"{section}_")):
            layers.append((variable, {section: {key: _typed(variable, text)}}))
        elif name in Settings.model_fields:
            layers.append((variable, {name: _typed(variable, text)}))
    return layers


def _typed(variable: str, text: str) -> Any:
    """Lists and tables are written as in TOML; everything else is left for pydantic to convert."""
    if not text.startswith(("[", "{")):
        return text
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{variable}: not a TOML list or table: {error}") from None
