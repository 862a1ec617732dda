"""From Scrapy's exceptions and HTTP statuses to causes that a user can act on."""

from http.client import responses

from scrapy import exceptions
from scrapy.core.downloader.handlers.http11 import TunnelError
from scrapy.http import Response
from twisted.internet.error import ConnectError

from crawlers.content import is_challenge
from crawlers.problems import FetchError
from crawlers.settings import CrawlSettings

_TIMEOUTS = (TimeoutError, exceptions.DownloadTimeoutError)
_PASSING = (
    *_TIMEOUTS,
    OSError,
    ConnectError,
    TunnelError,
    exceptions.CannotResolveHostError,
    exceptions.DownloadConnectionRefusedError,
    exceptions.DownloadFailedError,
    exceptions.ResponseDataLossError,
)
_REFUSALS = {401, 403, 406, 407, 429, 451}


def is_passing(error: BaseException) -> bool:
    return isinstance(error, _PASSING) and not _is_about_certificate(error)


def too_large(settings: CrawlSettings) -> FetchError:
    return FetchError("too_large", f"it is over the limit file_megabytes = {settings.file_megabytes:g}")


def from_exception(error: BaseException, settings: CrawlSettings) -> FetchError:
    if isinstance(error, FetchError):
        return error
    if isinstance(error, exceptions.DownloadCancelledError) or "DOWNLOAD_MAXSIZE" in str(error):
        return too_large(settings)
    if isinstance(error, exceptions.ResponseDataLossError):
        return FetchError("cut_off", "the download was cut off before its end")
    if _is_about_certificate(error):
        return FetchError(
            "certificate", "the site's TLS certificate is expired, untrusted or for another name"
        )
    return FetchError("unreachable", _why_unreachable(error, settings))


def from_response(response: Response) -> FetchError:
    """For a response that is not what was asked for."""
    status = f"HTTP {response.status} {responses.get(response.status, '')}".strip()
    if is_challenge(response.body):
        return FetchError("blocked", f"the site blocks crawlers with a check for browsers ({status})")
    if response.status in _REFUSALS:
        return FetchError("blocked", f"the site blocks us ({status})")
    return FetchError(
        "missing" if response.status in (404, 410) else "unreachable", f"the site answered {status}"
    )


def _is_about_certificate(error: BaseException) -> bool:
    marks = ("certificate verify failed", "VerificationError", "CertificateError")
    return isinstance(error, exceptions.DownloadFailedError) and any(mark in str(error) for mark in marks)


def _why_unreachable(error: BaseException, settings: CrawlSettings) -> str:
    if isinstance(error, TimeoutError):
        return f"the site was silent for timeout_seconds = {settings.timeout_seconds:g}"
    if isinstance(error, exceptions.DownloadTimeoutError):
        return "the download was too slow ever to end"
    if isinstance(error, exceptions.CannotResolveHostError):
        return f"the host name {error} is not known to DNS"
    if isinstance(error, exceptions.DownloadConnectionRefusedError):
        return "the connection was refused"
    if isinstance(error, exceptions.DownloadFailedError):
        return "the connection broke before the site answered"
    if "max redirections" in str(error):
        return "it redirects without end"
    return f"{type(error).__name__}: {error}"
