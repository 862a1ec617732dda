"""Web addresses: which are the same, which belong together, and which hide a file behind a viewer."""

import re
from ipaddress import ip_address
from urllib.parse import SplitResult, parse_qsl, unquote, urlencode, urljoin, urlsplit

from w3lib.url import safe_url_string

_LONGEST = 2000
_DEFAULT_PORTS = {"http": 80, "https": 443}
# Parameters that change from visit to visit while the thing at the address does not.
_PASSING = re.compile(
    r"utm_.*|fbclid|gclid|_ga|_gl|phpsessid|jsessionid|sessionid|cfid|cftoken|refresh|bidid"
    r"|x-(amz|goog)-.*|awsaccesskeyid|expires|signature|key-pair-id|policy",
    re.IGNORECASE,
)
_SESSION_IN_PATH = re.compile(r";jsessionid=[^/]*|/\(S\(\w+\)\)", re.IGNORECASE)
_DRIVE_FILE = re.compile(r"/file/d/([\w-]+)")


def absolute(reference: str, base: str = "") -> str | None:
    """The HTTP address that a link means, or None if it means none."""
    try:
        head, mark, query = reference.strip().partition("?")
        parts = urlsplit(safe_url_string(urljoin(base, head.replace("\\", "/") + mark + query)))
        if parts.scheme not in _DEFAULT_PORTS or not parts.hostname or parts.port == 0:
            return None
    except ValueError:
        return None
    host = parts.netloc.rpartition("@")[2].lower().removesuffix(f":{_DEFAULT_PORTS[parts.scheme]}")
    address = parts._replace(netloc=host, path=parts.path or "/", fragment="").geturl()
    return address if len(address) <= _LONGEST and not re.search(r"[\s%,;]", host) else None


def typed_address(text: str) -> str:
    """An address as people write it, perhaps without its scheme."""
    text = text.strip()
    if address := absolute(text if "://" in text else f"https://{text}"):
        return address
    raise ValueError(f"{text!r} is not a web address like https://www.example.org/")


def lasting(address: str) -> str:
    """The address without session ids, tracking and expiring signatures: the one to keep and to cite."""
    parts = urlsplit(address)
    kept = [pair for pair in parts.query.split("&") if not _PASSING.fullmatch(pair.partition("=")[0])]
    return parts._replace(path=_SESSION_IN_PATH.sub("", parts.path), query="&".join(kept)).geturl()


def identity(address: str) -> str:
    """Equal for two spellings of one address."""
    parts = urlsplit(lasting(address))
    query = "&".join(sorted(unquote(parts.query).split("&")))
    # Links lose their fragments. Only a file that a form gives has one: the words of its button.
    return f"{site_of(address)}{unquote(parts.path)}?{query}#{parts.fragment}"


def site_of(address: str) -> str:
    return urlsplit(address).netloc.removeprefix("www.")


def is_within(address: str, sites: set[str]) -> bool:
    own = site_of(address)
    return own in sites or (not _is_numeric(address) and any(own.endswith(f".{site}") for site in sites))


def _is_numeric(address: str) -> bool:
    try:
        ip_address(urlsplit(address).hostname or "")
    except ValueError:
        return False
    return True


def behind_viewer(address: str) -> str | None:
    """The file that a viewer or a file host's preview page shows."""
    parts = urlsplit(address)
    query = dict(parse_qsl(parts.query))
    if parts.hostname in ("drive.google.com", "docs.google.com") and (file_id := _drive_id(parts, query)):
        return f"https://drive.google.com/file/d/{file_id}/view"
    if site_of(address) == "dropbox.com" and parts.path.startswith(("/s/", "/scl/fi/")):
        return parts._replace(query=urlencode(query | {"dl": "1"})).geturl()
    if re.search(r"view|pdf\.?js|embed", f"{parts.netloc}{parts.path}", re.IGNORECASE):
        for name in ("file", "url", "src"):
            shown = query.get(name, "")
            if shown.startswith(("http://", "https://", "/", "../")):
                return absolute(shown, address)
    return None


def is_on_google_drive(address: str) -> bool:
    """Its robots.txt forbids the address from which files are downloaded."""
    return urlsplit(address).hostname == "drive.google.com"


def _drive_id(parts: SplitResult, query: dict[str, str]) -> str | None:
    if match := _DRIVE_FILE.match(parts.path):
        return match[1]
    return query.get("id") if parts.path in ("/open", "/uc") else None
