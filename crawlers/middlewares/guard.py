"""Applies the guard to every request, and lets connections go only to the addresses that it checked."""

import asyncio
from collections.abc import Sequence
from typing import ClassVar
from urllib.parse import urlsplit

from scrapy import Request
from scrapy.exceptions import CannotResolveHostError
from scrapy.resolver import CachingThreadedResolver
from twisted.internet import defer
from twisted.internet.error import DNSLookupError

from crawlers.guard import checked_addresses, system_resolver
from crawlers.middlewares.base import Middleware


class PinnedResolver(CachingThreadedResolver):
    """Never asks DNS, whose second answer could differ from the one that was checked."""

    pinned: ClassVar[dict[str, str]] = {}

    def getHostByName(self, name: str, timeout: Sequence[int] = ()) -> defer.Deferred[str]:
        address = self.pinned.get(name.lower())
        return defer.succeed(address) if address else defer.fail(DNSLookupError(name))


class GuardMiddleware(Middleware):
    """Redirects, sitemaps and robots.txt pass here too, each as a request of its own."""

    resolve = staticmethod(system_resolver)

    async def process_request(self, request: Request) -> None:
        known = await self._pin(request.url, trusted=self.order.site.url)
        if proxy := request.meta.get("proxy"):  # the user's own, which may know names that we do not
            known = await self._pin(proxy, trusted=proxy)
        if not known:
            raise CannotResolveHostError(urlsplit(proxy or request.url).hostname)

    async def _pin(self, url: str, trusted: str) -> bool:
        host, trusted_host = (urlsplit(address).hostname or "" for address in (url, trusted))
        if host not in PinnedResolver.pinned:
            addresses = await asyncio.to_thread(checked_addresses, host, trusted_host, self.resolve)
            if not addresses:
                return False
            PinnedResolver.pinned[host] = addresses[0]
        elif host != trusted_host:
            checked_addresses(host, trusted_host, lambda name: [PinnedResolver.pinned[name]])
        return True
