"""Sites of fictional plans in the styles that real ones have.

Each takes the site and a second host, sets their routes, and returns the labels of its reports.
No path with "decoy" in it should ever be asked for.
"""

import gzip
from itertools import count
from urllib.parse import parse_qs, quote, urlsplit

from tests.crawlers.server import Reply, page, pdf, redirect, sitemap


def _parameter(hit, name, default=0):
    return int(parse_qs(urlsplit(hit.path).query).get(name, [default])[0])


def wordpress(site, _other):
    uploads = "/wp-content/uploads"
    menu = (
        '<nav><ul><li><a href="/members/">Members</a>'
        '<li><a href="/forms-publications/">Forms &amp; Publications</a>'
        '<li><a href="/board/">Board</a><li><a href="/wp-login.php?decoy">Log in</a></ul></nav>'
        '<a href="mailto:office@exampleton.example">Write</a><a href="/logo-decoy.png">Logo</a>'
        '<a href="http://[bad">x</a>'
    )
    site.routes |= {
        "/": page(menu),
        "/members/": page(menu, (f"{uploads}/2023/01/decoy-1.pdf", "Refund Application")),
        "/board/": page(menu, "<h2>Meeting minutes</h2>", (f"{uploads}/2023/02/decoy-2.pdf", "February 9")),
        "/forms-publications/": page(
            menu,
            (f"{uploads}/2023/04/Spring-Newsletter-decoy.pdf", "Download"),
            ("financial/", "Financial information"),
        ),
        "/forms-publications/financial/": page(
            menu,
            "<h2>Actuarial valuations</h2>",
            (f"{uploads}/2023/11/June 30, 2023 é.PDF#page=2", "2023"),
            (f"{uploads}/2022/11/final_v2.pdf?utm_source=menu", "2022"),
            (f"{uploads}/2022/11/final_v2.pdf", '<img src="/icon.png" alt="PDF">'),
            '<a href="#" data-downloadurl="/download/acfr/?wpdmdl=81&amp;refresh=65f1">Download</a>',
        ),
        f"{uploads}/2023/11/June%2030,%202023%20%C3%A9.PDF": pdf("2023"),
        f"{uploads}/2022/11/final_v2.pdf": pdf("2022", validators="date"),
        "/download/acfr/": pdf("acfr", validators=None, name="ACFR.pdf"),
    }
    return {"2023", "2022", "acfr"}


def civicplus(site, _other):
    departments = [
        (f"/{200 + n}/Department-{chr(97 + n) * 3}", f"Department {chr(97 + n) * 3}") for n in range(26)
    ]
    site.routes |= {
        "/": page(*departments, ("/310/Finance", "Finance"), title="City of Exampleton"),
        "/310/Finance": page(("/311/Police-Pension", "Police Pension Fund")),
        "/311/Police-Pension": page(
            ("/DocumentCenter/View/123", "2023 Actuarial Valuation"),
            ("/DocumentCenter/View/124/FY22?bidId=", "FY22"),
            ("/DocumentCenter/View/125/decoy", "Direct Deposit Form (PDF)"),
            ("/AgendaCenter/ViewFile/Minutes/_0209-decoy", "Feb 9"),
            ("/Archive.aspx?AMID=36", "Earlier years"),
        ),
        "/Archive.aspx?AMID=36": page(("Archive.aspx?ADID=9", "2019")),
        "/Archive.aspx?ADID=9": redirect("/ArchiveCenter/ViewFile/Item/9"),
        "/ArchiveCenter/ViewFile/Item/9": pdf("2019", validators=None),
        "/DocumentCenter/View/123": pdf("2023", validators=None, name="2023 Valuation.pdf"),
        "/DocumentCenter/View/124/FY22": pdf("2022", validators=None),
        **{path: page() for path, _ in departments},
    }
    return {"2023", "2022", "2019"}


def aspnet(site, _other):
    def download(hit):
        if "ASP.NET_SessionId=abc" not in hit.headers.get("Cookie", "") or not hit.headers.get("Referer"):
            return page(title="Session expired")
        return pdf(f"id {_parameter(hit, 'id')}", validators=None, name="..\\report.pdf")

    home = page('<frameset><frame src="Menu.aspx"></frameset>')
    home.headers["Set-Cookie"] = "ASP.NET_SessionId=abc; path=/"
    site.routes |= {
        "/": page('<meta http-equiv="Refresh" content="0; URL=Default.aspx">'),
        "/Default.aspx": home,
        "/Menu.aspx": page('<base href="/app/">', ("Pages\\Index.aspx?tabid=7", "Publications")),
        "/app/Pages/Index.aspx?tabid=7": page(
            '<table><tr><td>Actuarial valuation 2023<td><a href="/download.aspx?id=7">Download</a>'
            '<tr><td>Member newsletter<td><a href="/download.aspx?id=8&decoy">Download</a></table>'
            "<button onclick=\"window.open('/download.aspx?id=9')\">GASB 67</button>"
            '<select><option value="">Year<option value="/download.aspx?id=10">2015 CAFR</select>'
        ),
        "/download.aspx": download,
    }
    return {"id 7", "id 9", "id 10"}


def sitemap_only(site, _other):
    pages = sitemap(f"{site.url}/actuarial", f"{site.url}/files/acfr-2023.pdf", f"{site.url}/forms/decoy.pdf")
    site.routes |= {
        "/": page('<div id="app"></div><script src="/bundle-decoy.js"></script>'),
        "/robots.txt": Reply(f"Sitemap: {site.url}/maps/index.xml".encode()),
        "/maps/index.xml": sitemap(f"{site.url}/maps/1.xml.gz", f"{site.url}/maps/broken.xml", index=True),
        "/maps/1.xml.gz": Reply(gzip.compress(pages.body), headers={"Content-Type": "application/gzip"}),
        "/maps/broken.xml": Reply(b"<urlset><url><loc>"),
        "/actuarial": page(
            r'<script>var state = {"file": "\/files\/0a1b.pdf",'
            r'"old": "\u002Ffiles\u002F2c.pdf?a=1\u0026b=2"};'
            r'push("{\"url\":\"\\u002Ffiles\\u002F3d.pdf\"}")</script>'
        ),
        "/files/2c.pdf?a=1&b=2": pdf("escaped"),
        "/files/3d.pdf": pdf("escaped twice"),
        "/files/acfr-2023.pdf": pdf("acfr"),
        "/files/0a1b.pdf": pdf("valuation"),
    }
    return {"acfr", "valuation", "escaped", "escaped twice"}


def paginated_archive(site, _other):
    def archive(hit):
        number = _parameter(hit, "page", 1)
        older = [(f"?page={number + 1}", "Older »")] if number < 20 else []
        return page((f"/f/{number}.pdf", f"Fiscal {2024 - number}"), *older)

    site.routes |= {"/": page(("/archive", "Archive")), "/archive": archive}
    site.routes |= {f"/f/{number}.pdf": pdf(f"page {number}") for number in range(1, 21)}
    return {f"page {number}" for number in range(1, 21)}


def viewers(site, other):
    site.routes |= {
        "/": page(("/reports", "Reports")),
        "/reports": page(
            '<iframe src="/a.pdf"></iframe><object data="/b.pdf"></object><embed src="/c">',
            f'<iframe src="/pdfjs/web/viewer.html?file={quote(f"{site.url}/d?v=1", safe="")}"></iframe>',
            f'<iframe src="{other.url}/widget"></iframe>',
            (f"{other.url}/preview/valuation.pdf", "Valuation"),
        ),
        **{path: pdf(path[1]) for path in ("/a.pdf", "/b.pdf", "/c", "/d?v=1")},
    }
    other.routes |= {
        "/widget": page(("/e.pdf", "2020"), ("/pricing-decoy", "Pricing")),
        "/e.pdf": pdf("e"),
        "/preview/valuation.pdf": page(("/raw/valuation.pdf", "Raw"), ("/terms-decoy.pdf", "Terms")),
        "/raw/valuation.pdf": pdf("f"),
    }
    return set("abcdef")


def file_host(site, other):
    signatures = count()
    site.routes |= {
        "/": page(
            ("/go/valuation", "Latest valuation"),
            (f"{other.url}/bucket/acfr.pdf", "ACFR"),
            (f"{other.url}/auditor/exampleton", "Audit reports"),
            (f"{other.url}/partner-decoy", "Our credit union"),
        ),
        "/go/valuation": lambda hit: redirect(f"{other.url}/bucket/9f2c?X-Amz-Signature={next(signatures)}"),
    }
    other.routes |= {
        "/robots.txt": Reply(status=403),
        "/bucket/9f2c": pdf("valuation"),
        "/bucket/acfr.pdf": pdf("acfr"),
        "/auditor/exampleton": page(("/bucket/audit.pdf", "2023"), ("/staff-decoy", "Staff")),
        "/bucket/audit.pdf": pdf("audit"),
    }
    return {"valuation", "acfr", "audit"}


def moved(site, other):
    site.routes["/"] = redirect(f"{other.url}/home", 301)
    other.routes |= {
        "/home": page(("/one", "Who we are")),
        "/one": page(("/two", "Our numbers")),
        "/two": page(("/n.pdf", "The latest")),
        "/sitemap.xml": sitemap(f"{other.url}/unlinked/valuation.pdf"),
        "/n.pdf": pdf("unnamed"),
        "/unlinked/valuation.pdf": pdf("unlinked"),
    }
    return {"unnamed", "unlinked"}


def report_shelf(site, other, reports):
    """Serves files three links deep, each kind of address in turn, and returns their links' addresses."""
    forms = ("/DocumentCenter/View/{}", "/download.aspx?id={}", "/go/{}", "/files/{}.pdf")
    links = [forms[number % len(forms)].format(number) for number in range(len(reports))]
    for link, report in zip(links, reports, strict=True):
        site.routes[link] = pdf(report.read_bytes(), validators=None if "aspx" in link else "etag")
        if link.startswith("/go/"):
            other.routes[link], site.routes[link] = site.routes[link], redirect(other.url + link)
    site.routes |= {
        "/": page(("/calendar", "Calendar"), ("/about", "About us"), ("/decoy.pdf", "Enrollment form")),
        "/calendar": calendar,
        "/about": page(("/publications", "Publications"), ("/decoy-2.pdf", "Board minutes")),
        "/publications": page(("/actuarial", "Actuarial"), ("/decoy-3.pdf", "Spring newsletter")),
        "/actuarial": page(*((link, "Actuarial report") for link in links)),
    }
    return [site.url + link for link in links]


def calendar(hit):
    """A route with no end, in two directions and in depth."""
    month = _parameter(hit, "month")
    days = [(f"/calendar?month={month}&day={day}", str(day)) for day in range(1, 29)]
    return page((f"/calendar?month={month + 1}", "Next"), (f"/calendar?month={month - 1}", "Previous"), *days)


STYLES = [wordpress, civicplus, aspnet, sitemap_only, paginated_archive, viewers, file_host, moved]
