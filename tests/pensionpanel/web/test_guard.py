import socket

import pytest

from flows.settings import load_settings
from pensionpanel.web import server
from pensionpanel.web.logins import SESSION_SECONDS, LoginError, Logins, hash_password
from tests.pensionpanel.web.scene import hidden_fields, submit, words
from tests.readings import store_report
from tests.review.steps import case_of, flagged, fresh_queue, queue

MARKUP = "<img src=x onerror=alert(1)>'\"</script>"


def test_the_default_address_is_loopback():
    assert load_settings().review.host == "127.0.0.1"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "pensions.example"])
def test_any_other_address_is_refused_without_a_login(cli, monkeypatch, host):
    monkeypatch.setattr(server, "_listen", lambda *_: pytest.fail("it would have listened"))
    done = cli("review", "--host", host)
    assert done.status == 2
    assert "needs a login" in done.err


def test_a_port_that_is_taken_is_said_plainly(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("review", "--port", taken.getsockname()[1])
    assert done.status == 1
    assert "Choose another with --port" in done.err


def test_with_a_login_nothing_shows_or_changes_until_signed_in(open_app, workspace, items):
    client = open_app(workspace, users={"Ana": hash_password("correct horse")})
    item = items["accrued_liability"]
    for address in (
        "/queue",
        f"/figures/{item.key}",
        "/downloads/panel.csv",
        f"/reports/{item.document}/file",
    ):
        response = client.get(address)
        assert response.url.path == "/login"
        assert "Exampleton" not in response.text
    assert client.post(f"/figures/{item.key}", data={"action": "accept"}).status_code == 401
    assert client.post("/login", data={"name": "Ana", "password": "wrong"}).status_code == 401

    signed_in = client.post("/login", data={"name": "Ana", "password": "correct horse", "back": "/audit"})
    assert signed_in.url.path == "/audit"
    client.cookies.set("pensionpanel_name", "Somebody else")
    submit(client, f"/figures/{item.key}", action="accept")
    assert case_of(workspace, item.key).standing.author == "Ana"
    client.post("/logout")
    assert client.get("/queue").url.path == "/login"


def test_sessions_end_and_wrong_passwords_are_slowed():
    now = [0.0]
    logins = Logins({"Ana": "secret"}, lambda: now[0])
    token = logins.sign_in("Ana", "secret", "here")
    for _ in range(5):
        with pytest.raises(LoginError, match="do not match"):
            logins.sign_in("Ana", "guess", "here")
    with pytest.raises(LoginError, match="Wait a minute"):
        logins.sign_in("Ana", "secret", "here")
    assert logins.analyst(token) == "Ana"
    now[0] = SESSION_SECONDS + 1
    assert logins.analyst(token) is None
    assert logins.sign_in("Ana", "secret", "here")


def test_only_known_host_names_are_answered(open_app, workspace):
    client = open_app(workspace, allowed_hosts=["pensions.example"])
    answers = {"localhost:8000": 200, "127.0.0.1": 200, "[::1]:8000": 200, "pensions.example:443": 200}
    answers |= {"other.example": 400, "localhost.other.example": 400, "other.example@localhost": 400, "": 400}
    assert {host: client.get("/queue", headers={"host": host}).status_code for host in answers} == answers


def test_posts_from_other_sites_change_nothing(client, workspace, items):
    address = f"/figures/{items['accrued_liability'].key}"
    form = hidden_fields(client.get(address)) | {"action": "accept"}
    for headers in (
        {"origin": "https://other.example"},
        {"origin": "http://localhost:9000"},
        {"origin": "null"},
        {"referer": "https://other.example/localhost:8000"},
        {"sec-fetch-site": "cross-site"},
        {"sec-fetch-site": "same-site"},
    ):
        assert client.post(address, data=form, headers=headers).status_code == 403
    assert len(queue(workspace)) == 2
    assert client.post(address, data=form, headers={"origin": "http://localhost:8000"}).status_code == 200
    assert len(queue(workspace)) == 1


@pytest.mark.parametrize(
    "back", ["https://other.example/", "//other.example", "/\\other.example", "/\t/other"]
)
def test_signing_in_never_leads_to_another_site(client, back):
    response = client.post("/login", data={"name": "Ana", "back": back}, follow_redirects=False)
    assert response.headers["location"] == "/"


def test_text_from_reports_and_analysts_stays_text(client, workspace):
    other = {"value": 2.0, "page": 1, "bbox": [1, 2, 3, 4], "text": MARKUP, "label": MARKUP}
    marked = {"text": MARKUP, "label": MARKUP, "flags": [f"odd: {MARKUP}"], "alternatives": [other]}
    figures = [flagged(field, 1e9, checks=[MARKUP], **marked) for field in ("accrued_liability", "refunds")]
    store_report(workspace, f"{MARKUP}.pdf", figures, plan=f"Exampleton {MARKUP} Retirement System")
    first, second = fresh_queue(workspace)
    client.post("/login", data={"name": MARKUP})
    submit(client, f"/figures/{first.key}", action="accept", reason=MARKUP)
    plan = f"/plans/{first.plan_id}"
    client.post(f"{plan}/facts", data={"name": "liability_duration", "value": "12", "reason": MARKUP})
    for address in (
        *("/queue", "/plans", "/reports", "/overview", "/decisions", f"/reports?search={MARKUP}"),
        *(f"/figures/{first.key}", f"/figures/{second.key}?typed={MARKUP}", f"/tables/{first.section_id}/1"),
        *(
            plan,
            f"{plan}/2023/accrued_liability",
            f"/reports/{first.document}",
            f"/matches/{first.section_id}",
        ),
    ):
        response = client.get(address)
        assert MARKUP in words(response), address
        assert "<img src=x" not in response.text, address
        assert response.headers["content-security-policy"].startswith("default-src 'self'")


def test_uploads_have_a_size_limit(open_app, workspace):
    client = open_app(workspace, upload_limit_mb=0.01)
    large = b"%PDF-" + bytes(20_000)
    for address, name in (("/reports", "files"), ("/queue/decisions", "file")):
        response = client.post(address, files={name: ("large.pdf", large)})
        assert (response.status_code, "at most 0.01 MB" in response.text) == (413, True)
    head = b'--edge\r\nContent-Disposition: form-data; name="files"; filename="large.pdf"\r\n\r\n'
    kind = {"content-type": "multipart/form-data; boundary=edge"}
    without_length = client.post("/reports", content=iter([head, large, b"\r\n--edge--\r\n"]), headers=kind)
    assert without_length.status_code == 413
    assert not workspace.store.folder.exists()
