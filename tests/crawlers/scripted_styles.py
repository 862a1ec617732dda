"""Sites whose reports only a browser sees. Each is like those of `styles`; most offer one other PDF too."""

import json
from base64 import b64encode
from urllib.parse import parse_qs

from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect


def script(source):
    return Reply(source.encode(), headers={"Content-Type": "text/javascript"})


def data(value, **headers):
    return Reply(json.dumps(value).encode(), headers={"Content-Type": "application/json", **headers})


def _home(site, *links):
    """Adds to the home page, so that one site can have several styles."""
    earlier = site.routes.get("/") or page(("/chart.pdf", "Who is who"))
    body = earlier.body.decode().partition("<body>")[2].partition("</body>")[0]
    site.routes |= {"/": page(*links, body), "/chart.pdf": pdf("chart")}


def drawn_list(site, other):
    """From another host's script and the site's API, a few at a time, after a handshake."""

    def listing(hit):
        if hit.headers.get("X-Token") != "t0" or "seen=yes" not in hit.headers.get("Cookie", ""):
            return Reply(status=403)
        return data([2023, 2022] if json.loads(hit.body)["page"] == 0 else [2021])

    _home(site, ("/valuations", "Actuarial valuations"))
    site.routes |= {
        "/valuations": page(
            '<link rel="stylesheet" href="/missing.css"><img src="/decoy.png"><ul id="list"></ul>',
            '<button id="more">Load more</button>',
            "<button onclick=\"fetch('/decoy', {method: 'POST'})\">Subscribe to reports</button>",
            "<button onclick=\"fetch('/decoy', {method: 'POST'})\">Send</button>",
            f'<script src="{other.url}/widget.js"></script>',
        ),
        "/api/hello": data({}, **{"Set-Cookie": "token=t0; path=/"}),
        "/api/list": listing,
        **{f"/files/{year}": pdf(f"drawn {year}") for year in (2021, 2022, 2023)},
    }
    other.routes["/widget.js"] = script("""
        let page = 0;
        async function load() {
          const headers = {"X-Token": document.cookie.match(/token=(\\w+)/)[1]};
          const body = JSON.stringify({page: page++});
          const answer = await fetch("/api/list", {method: "POST", headers, body});
          for (const year of await answer.json())
            list.innerHTML += `<li><a href="/files/${year}">${year} (PDF)</a>`;
          more.disabled = page > 1;
        }
        document.cookie = "seen=yes; path=/";
        more.addEventListener("click", load);
        setTimeout(() => fetch("/api/hello").then(load), 500);
    """)
    return {"drawn 2021", "drawn 2022", "drawn 2023"}


def wrapped_in_viewers(site, _other):
    """Two of them ask one address for their files, and like PDF.js they need their style sheet."""
    canvases = [(f"/doc/{number}", "Actuarial Valuation (PDF)") for number in (6, 7)]
    _home(site, *canvases, ("/reader?id=8", "Annual report"))
    canvas = page(
        '<link rel="stylesheet" href="/viewer.css"><canvas id="c"></canvas><script>',
        'if (getComputedStyle(c).position == "absolute")',
        'fetch("/blob", {method: "POST", body: location.pathname})</script>',
    )
    site.routes |= {
        "/viewer.css": Reply(b"canvas { position: absolute }", headers={"Content-Type": "text/css"}),
        "/doc/6": canvas,
        "/doc/7": canvas,
        "/blob": lambda hit: pdf(f"in the canvas of {hit.body.decode()}"),
        "/reader": page('<iframe id="f"></iframe><script>f.src = "/go/" + location.search.slice(4)</script>'),
        "/go/8": redirect("/frames/8/"),
        "/frames/8/": page("<button onclick=\"window['op' + 'en']('file')\">Download</button>"),
        "/frames/8/file": pdf("in a frame"),
    }
    return {"in the canvas of /doc/6", "in the canvas of /doc/7", "in a frame"}


def year_picker(site, _other):
    """The current year is in the plain page."""
    _home(site, ("/reports", "Financial reports"))
    site.routes |= {
        "/reports": page(
            '<select id="kind"><option value="av">Valuation<option value="fs">Financial statements',
            '<option value="decoy">Newsletter</select>',
            '<select id="year"><option>2023<option>2022</select>',
            '<div id="list"><a href="/f/av-2023.pdf">Download</a></div>',
            """<script>kind.onchange = year.onchange = async () => {
                list.innerHTML = await (await fetch(`/list?of=${kind.value}-${year.value}`)).text()
            }</script>""",
        ),
        "/list": lambda hit: Reply(f'<a href="/f/{hit.path[9:]}.pdf">Download</a>'.encode()),
    }
    labels = {f"{kind}-{year}" for kind in ("av", "fs") for year in (2022, 2023)}
    site.routes |= {f"/f/{label}.pdf": pdf(label) for label in labels}
    return labels


def postbacks(site, _other):
    """One address for everything. Each year's rows read alike: only the view state tells them apart."""

    def form(year):
        def button(target, label):
            return f"<a href=\"javascript:__doPostBack('{target}','')\">{label}</a>"

        options = "".join(f"<option{' selected' * (one == year)}>{one}" for one in ("2023", "2022"))
        return page(
            '<form method="post" action="Reports.aspx">',
            f'<input type="hidden" name="__VIEWSTATE" value="{year}">',
            '<input type="hidden" name="__EVENTTARGET"><script>function __doPostBack(target) {',
            "document.forms[0].__EVENTTARGET.value = target; document.forms[0].submit() }</script>",
            f'<select name="year" onchange="setTimeout(\'__doPostBack(`year`)\', 0)">{options}',
            "</select><table>",
            f"<tr><td>Actuarial valuation<td>{button('av', 'Download')}",
            f"<tr><td>Annual report<td>{button('acfr', 'Download')}",
            f"<tr><td>Newsletter<td>{button('decoy', 'Download')}</table></form>",
        )

    def answer(hit):
        sent = {name: value for name, (value,) in parse_qs(hit.body.decode()).items()}
        target, year = sent.get("__EVENTTARGET"), sent.get("__VIEWSTATE")
        if target == "av":
            return pdf(f"posted av {year}", validators=None, name=f"valuation-{year}.pdf")
        if target in ("acfr", "decoy"):
            return redirect(f"/store/{target}-{year}.pdf")
        return form(sent.get("year", "2023"))

    _home(site, ("/Reports.aspx", "Publications"))
    site.routes["/Reports.aspx"] = answer
    site.routes |= {f"/store/acfr-{year}.pdf": pdf(f"posted acfr {year}") for year in (2022, 2023)}
    return {f"posted {kind} {year}" for kind in ("av", "acfr") for year in (2022, 2023)}


def year_tabs(site, _other):
    """The current year is in the plain page, and the tabs share a row."""
    _home(site, ("/statements", "Financial statements"))
    site.routes["/statements"] = page(
        "<table><tr><td><button>2023</button><td><button>2022</button><td><button>2021</button></table>",
        '<div id="list"><a href="/t/2023.pdf">Download</a></div>',
        """<script>for (const tab of document.querySelectorAll("button"))
            tab.onclick = () => list.innerHTML = `<a href=/t/${tab.innerText}.pdf>Download</a>`</script>""",
    )
    site.routes |= {f"/t/{year}.pdf": pdf(f"tab {year}") for year in (2021, 2022, 2023)}
    return {f"tab {year}" for year in (2021, 2022, 2023)}


def late_rows(site, _other):
    """They come after a pause, beside a plain side bar, and one listener hears them all."""
    _home(site, ("/gasb", "GASB reports"))
    site.routes |= {
        "/gasb": page(
            ("/investing", "Investment publications"),
            """<table id="rows"></table><script>
            setTimeout(() => rows.innerHTML = "<tr data-id=1><td>2022 GASB 67<td>2 MB", 2000);
            document.onclick = (click) => location = "/row/" + click.target.closest("tr").dataset.id;
            </script>""",
        ),
        "/investing": page(),
        "/row/1": pdf("row"),
    }
    return {"row"}


def folder_app(site, _other):
    """Only the home page's footer is plain, and each folder takes its neighbours off the page."""
    footer = [(f"/{name}", name) for name in ("privacy", "contact", "careers", "staff", "visit")]
    site.routes |= {
        "/": page('<div id="app"></div><script src="/app.js"></script>', *footer),
        **{path: page() for path, _ in footer},
        "/app.js": script("""
            const folders = {"Valuations": "av", "Annual reports": "acfr", "Forms": "decoy"};
            function add(label, act) {
              const item = app.appendChild(document.createElement("div"));
              item.textContent = label;
              item.addEventListener("click", act);
            }
            for (const [label, kind] of Object.entries(folders)) add(label, () => {
              app.innerHTML = "";
              add("2023", () => { location.href = `/get/${kind}/2023` });
            });
        """),
        "/get/av/2023": pdf("folder av"),
        "/get/acfr/2023": pdf("folder acfr"),
    }
    return {"folder av", "folder acfr"}


def saved_by_scripts(site, _other):
    """One file has an address, and two come as base64 within JSON."""
    _home(site, ("/audits", "Audit reports"))
    rows = "".join(f"<li>Audit report {year} <button>Download</button>" for year in (2021, 2022, 2023))
    site.routes |= {
        "/audits": page(
            f"""<ul>{rows}</ul><script>
            function save(address) {{
              const link = document.createElement("a");
              link.href = address;
              link.download = "decoy.pdf";
              link.click();
            }}
            const encoded = async (year) => (await fetch(`/api/audit/${{year}}`)).json();
            const [first, second, third] = document.querySelectorAll("button");
            first.onclick = () => save("/audit/2021");
            second.onclick = async () => save(URL.createObjectURL(new Blob([atob(await encoded(2022))])));
            third.onclick = async () => save("data:application/pdf;base64," + await encoded(2023));
            </script>"""
        ),
        "/audit/2021": pdf("saved 2021"),
        **{
            f"/api/audit/{year}": data(b64encode(pdf_bytes(f"saved {year}")).decode())
            for year in (2022, 2023)
        },
    }
    return {f"saved {year}" for year in (2021, 2022, 2023)}


def growing_list(site, _other):
    """A row comes each time that the end is scrolled into view."""
    _home(site, ("/earlier", "Earlier valuations"))
    site.routes["/earlier"] = page(
        """<div id="rows"></div><p id="end">&nbsp;</p><script>
        let year = 2023;
        new IntersectionObserver(([seen]) => {
          if (seen.isIntersecting && year > 2020)
            rows.innerHTML += `<p style="height: 2500px"><a href="/g/${year}">${year--} (PDF)</a>`;
        }).observe(end)</script>"""
    )
    site.routes |= {f"/g/{year}": pdf(f"grown {year}") for year in (2021, 2022, 2023)}
    return {f"grown {year}" for year in (2021, 2022, 2023)}


def drawn_picker(site, _other):
    """The current year is in the plain page, and the others exist only while the list is open."""
    _home(site, ("/cafr", "CAFR"))
    site.routes["/cafr"] = page(
        '<div role="combobox" id="box">Select a year</div><ul id="years"></ul>',
        '<div id="list"><a href="/d/2023.pdf">Download</a></div>',
        """<script>box.onclick = () => years.innerHTML = "<li role=option>2022<li role=option>2021";
        years.onclick = (click) => {
          list.innerHTML = `<a href=/d/${click.target.innerText}.pdf>Download</a>`;
          years.innerHTML = "";
        }</script>""",
    )
    site.routes |= {f"/d/{year}.pdf": pdf(f"picked {year}") for year in (2021, 2022, 2023)}
    return {f"picked {year}" for year in (2021, 2022, 2023)}


def empty_list(site, _other):
    """Its one PDF is no report."""
    _home(site, ("/empty", "ACFR"))
    site.routes["/empty"] = page("<script></script>", ("/chart.pdf", "Who is who"))
    return set()


SCRIPTED_STYLES = [
    *(drawn_list, late_rows, growing_list, folder_app),
    *(year_picker, year_tabs, drawn_picker),
    *(wrapped_in_viewers, saved_by_scripts, postbacks),
]
