"""Finds reports in the Public Plans Database's library, through each plan's page and the folder's index."""

from collections.abc import Iterable, Iterator

from scrapy.http import Response

from crawlers import ppd
from crawlers.judging import NAMED, PLAIN, START, is_pdf_address
from crawlers.messages import Link
from crawlers.spiders.base import ReportSpider
from crawlers.spiders.responses import not_a_pdf, page_anchors


class LibrarySpider(ReportSpider):
    name = "library"

    def budgets(self) -> tuple[int, int]:
        plans = len(self.order.ppd_ids)
        return plans + 1, plans * self.order.settings.file_budget

    def seeds(self) -> Iterable[Link]:
        settings = self.order.settings
        pages = [
            Link(ppd.plan_page(settings, ppd_id), "page", START, f"plan {ppd_id}")
            for ppd_id in self.order.ppd_ids
        ]
        return [*pages, Link(ppd.report_folder(settings), "page", PLAIN)]  # the folder may have no index

    def links(self, link: Link, response: Response) -> Iterator[Link]:
        if link.role == "file":
            raise not_a_pdf(response)
        for anchor in page_anchors(response):
            named_for = ppd.report_ids(anchor.url)
            # The plans of one system share an annual report, which is named for one of them.
            on_plan_page = link.score >= START and (named_for or "/reports/" in anchor.url)
            if is_pdf_address(anchor.url) and (on_plan_page or named_for.intersection(self.order.ppd_ids)):
                yield Link(anchor.url, "file", NAMED, anchor.text, response.url)
