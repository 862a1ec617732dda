import gzip
import ssl
import time
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.crawlers.fixtures import Crawled
from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect


def test_each_bad_file_has_its_cause_and_harms_no_other(serve):
    whole, large = pdf_bytes("x" * 2000), pdf_bytes("x" * 200_000)
    error_page = page(("/handbook.pdf", "Handbook"), ("/good.pdf", "Valuation"), title="Oops")
    files = {
        "/error.pdf": (Reply(error_page.body, headers={"Content-Type": "application/pdf"}), "not_pdf"),
        "/download.aspx?id=1": (page(title="Runtime Error"), "not_pdf"),
        "/empty.pdf": (Reply(), "not_pdf"),
        "/film.pdf": (Reply(bytes(90_000), headers={"Content-Type": "video/mp4"}), "not_pdf"),
        "/short.pdf": (pdf(whole, stop_after=900), "cut_off"),
        "/short-unsized.pdf": (pdf(whole, stop_after=900, sized=False), "cut_off"),
        "/short-at-source.pdf": (pdf(whole[:900]), "cut_off"),
        "/large.pdf": (pdf(large), "too_large"),
        "/large-unsized.pdf": (pdf(large, sized=False), "too_large"),
        "/large-packed.pdf": (Reply(gzip.compress(large), headers={"Content-Encoding": "gzip"}), "too_large"),
        "/gone.pdf": (Reply(status=404), "missing"),
        "/closed.pdf": (Reply(status=403), "blocked"),
        "/challenge.pdf": (page(title="Just a moment..."), "blocked"),
        "/broken.pdf": (Reply(status=500), "unreachable"),
        "/circle.pdf": (redirect("/circle.pdf"), "unreachable"),
        "/silent.pdf": (pdf(whole, pause=lambda sent: time.sleep(8 if sent else 0)), "unreachable"),
        "/good.pdf": (pdf(whole + b"<html>appended by the server</html>"), None),
        "/vnd.pdf": (Reply(pdf_bytes("v" * 9000), headers={"Content-Type": "application/vnd.pdf"}), None),
        "/image.pdf": (Reply(pdf_bytes("image"), headers={"Content-Type": "image/pdf"}), None),
        "/slow.pdf": (pdf("slow but steady", pause=lambda sent: time.sleep(0.7)), None),
    }
    site = serve({path: reply for path, (reply, _) in files.items()})
    site.routes["/"] = page(*((path, "Valuation") for path in files), ("/dead-link", "Our staff"))
    crawled = Crawled(site.url, file_megabytes=0.1, timeout_seconds=2, retries=0)
    assert crawled.kinds == {path: kind for path, (_, kind) in files.items() if kind}
    assert {visit.name for visit in crawled.files.values()} == {
        "good.pdf",
        "vnd.pdf",
        "image.pdf",
        "slow.pdf",
    }
    assert all(problem.is_failure and "by hand" in problem.advice for problem in crawled.problems.values())
    assert 'a web page titled "Oops"' in crawled.problems["/error.pdf"].cause
    assert "sent video/mp4" in crawled.problems["/film.pdf"].cause
    assert "file_megabytes = 0.1" in crawled.problems["/large.pdf"].cause
    assert "timeout_seconds = 2" in crawled.problems["/silent.pdf"].cause


def test_a_site_that_blocks_us_at_the_door(serve):
    site = serve({"*": page(title="Forbidden", status=403)})
    crawled = Crawled(site.url)
    assert crawled.kinds == {"/": "blocked"}
    assert not crawled.ending.complete
    assert site.paths() == ["/robots.txt", "/"]


def test_a_site_that_begins_to_block_us_is_left_alone_but_a_closed_corner_is_not(serve):
    home = page(*((f"/{n}.pdf", "Valuation") for n in range(40)))

    def answer(hit):
        if hit.path == "/" and site.paths().count("/") <= 2:
            return home
        return pdf("open") if hit.path == "/9.pdf" else Reply(status=403)

    site = serve({"*": answer})
    crawled = Crawled(site.url)
    assert list(crawled.files) == [pdf_bytes("open")]
    assert "in a row" in crawled.problems["/"].cause
    assert len(site.hits) < 25


def test_an_untrusted_certificate_is_told_and_a_trusted_one_works(serve, tmp_path, monkeypatch):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=Exampleton")
    now, day = datetime.now(UTC), timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    encoding, both = serialization.Encoding.PEM, tmp_path / "site.pem"
    secret = key.private_bytes(encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    both.write_bytes(certificate.public_bytes(encoding) + secret)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(both)
    site = serve({"/valuation.pdf": pdf("secure")}, tls=tls)

    assert Crawled(f"{site.url}/valuation.pdf").kinds == {"/valuation.pdf": "certificate"}
    monkeypatch.setenv("SSL_CERT_FILE", str(both))
    assert list(Crawled(f"{site.url}/valuation.pdf").files) == [pdf_bytes("secure")]
