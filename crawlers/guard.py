"""Keeps a site from steering the crawler at the machine it runs on, or at the network around it."""

import socket
from collections.abc import Callable, Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from crawlers.problems import FetchError

Resolver = Callable[[str], Sequence[str]]

_CARRY_IPV4 = (ip_network("64:ff9b::/96"), ip_network("::/96"), ip_network("::ffff:0:0/96"))


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        if any(address in network for network in _CARRY_IPV4):
            return is_public(IPv4Address(address.packed[-4:]))
        if address.sixtofour:
            return is_public(address.sixtofour)
        if address.is_site_local:
            return False
    return address.is_global and not address.is_multicast and not address.is_reserved


def system_resolver(host: str) -> list[str]:
    """IPv4 first, as Scrapy has it. Empty if the name is unknown."""
    try:
        answers = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return []
    return sorted(dict.fromkeys(str(answer[4][0]) for answer in answers), key=lambda address: ":" in address)


def checked_addresses(host: str, start_host: str, resolve: Resolver) -> Sequence[str]:
    """The addresses of a host, all public unless the crawl started on that host."""
    addresses = _literal(host) or resolve(host)
    if host != start_host:
        for address in addresses:
            if not is_public(ip_address(address)):
                named = host if address == host else f"{host} ({address})"
                raise FetchError("private_address", f"it leads to {named}, a private or link-local address")
    return addresses


def _literal(host: str) -> list[str]:
    try:
        return [str(ip_address(host))]
    except ValueError:
        pass
    try:
        return [socket.inet_ntoa(socket.inet_aton(host))]  # also 2130706433, 0x7f.1 and 127.1
    except (OSError, ValueError):
        return []
