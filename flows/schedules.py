"""The deployments' schedules, checked before anything is started."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cronsim import CronSim, CronSimError

from actuarial.errors import UsageError
from flows.settings import ServeSettings

_NO_SCHEDULE = ("", "off")
_FORM = "Give minute, hour, day, month and weekday, as in '0 3 * * 1', or 'off'."


@dataclass(frozen=True, slots=True)
class Schedule:
    cron: str
    timezone: str
    next_run: datetime


def schedules(settings: ServeSettings) -> dict[str, Schedule | None]:
    """By flow. None leaves a deployment to be started by hand."""
    try:
        zone = ZoneInfo(settings.timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise UsageError(
            f"serve.timezone: {settings.timezone!r} is not a time zone like 'America/New_York'."
        ) from None
    crons = {"refresh": settings.refresh_schedule, "rebuild": settings.rebuild_schedule}
    return {name: _schedule(f"serve.{name}_schedule", cron, zone) for name, cron in crons.items()}


def _schedule(setting: str, text: str, zone: ZoneInfo) -> Schedule | None:
    cron = " ".join(text.split())
    if cron.lower() in _NO_SCHEDULE:
        return None
    try:
        if len(cron.split()) != 5:  # programs disagree about a sixth field
            raise CronSimError("wrong number of fields")
        return Schedule(cron, zone.key, next(CronSim(cron, datetime.now(zone))))
    except CronSimError as error:
        raise UsageError(f"{setting}: {text!r} is not a schedule ({str(error).lower()}). {_FORM}") from None
    except StopIteration:
        raise UsageError(f"{setting}: {text!r} never comes. {_FORM}") from None
