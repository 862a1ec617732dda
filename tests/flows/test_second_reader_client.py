"""The client, through the real SDK, against a server on loopback."""

import threading
import traceback

import pytest

from actuarial.errors import InputError, UsageError
from extractors.second_reader.requests import Request
from flows.second_reader.client import Client, EndpointError
from flows.second_reader.settings import KEY_VARIABLE, SecondReaderSettings
from flows.settings import load_settings
from tests.second_reader import ModelServer, answering, completion, refusing

KEY = "sk-made-up-0123456789"
REQUEST = Request("0123456789ab-1of1", (2,), "=== page 2 ===", 3000)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ModelServer() as started:
        yield started


def client(server, **settings):
    return Client(SecondReaderSettings(url=server.url, model="a-model", **settings))


def test_a_request_asks_for_structured_output_and_carries_no_other_key(server, monkeypatch):
    monkeypatch.setenv("OPENAI_API_KEY", KEY)
    assert client(server, parameters={"temperature": 0}).ask("ab", REQUEST).fault == ""
    assert server.bodies == [REQUEST.body("a-model") | {"temperature": 0}]
    assert (server.paths, server.keys) == (["/v1/chat/completions"], ["Bearer none"])


def test_it_falls_back_where_a_server_lacks_structured_output_and_remembers(server):
    server.reply = lambda body: refusing(400, "unknown field") if "response_format" in body else answering()
    one = client(server)
    assert one.ask("ab", REQUEST).fault == one.ask("ab", REQUEST).fault == ""
    formats = [body.get("response_format", {}).get("type") for body in server.bodies]
    assert formats == ["json_schema", "json_object", None, None]


def test_a_rate_limit_is_waited_out(server):
    server.reply = lambda _: refusing(429, "slow down") if len(server.bodies) < 3 else answering()
    assert client(server).ask("ab", REQUEST).fault == "" and len(server.bodies) == 3


@pytest.mark.parametrize(
    ("reply", "cause", "sent", "ends_the_asking", "may_pass"),
    [
        (refusing(401, f"Incorrect API key: {KEY}"), f"refused the key in {KEY_VARIABLE}", 1, True, False),
        (refusing(404, "no such model"), "check the url and the model's name", 1, True, False),
        (refusing(307, "moved"), "check the url", 1, True, False),
        (refusing(429, "slow down"), "rate limit or quota", 2, True, True),
        (refusing(503, "loading"), "the server failed", 2, True, True),
        (refusing(400, "This model's maximum context length is 8192"), "set context_tokens", 1, False, False),
        (refusing(400, "no temperature here"), "refused (400: no temperature here)", 3, False, False),
        ((200, "<html>Welcome</html>"), "does not answer in JSON", 1, True, False),
        ((200, {"ok": True}), "not a chat completion", 1, False, False),
    ],
)
def test_each_fault_is_put_in_words_without_the_key(
    server, monkeypatch, reply, cause, sent, ends_the_asking, may_pass
):
    monkeypatch.setenv(KEY_VARIABLE, KEY)
    server.reply = lambda _: reply
    with pytest.raises(InputError) as raised:
        client(server, retries=1).ask("ab", REQUEST)
    assert cause in str(raised.value) and KEY not in "".join(traceback.format_exception(raised.value))
    assert server.keys == [f"Bearer {KEY}"] * sent
    assert (isinstance(raised.value, EndpointError), isinstance(raised.value, OSError)) == (
        ends_the_asking,
        may_pass,
    )


def test_a_timeout_and_a_server_that_is_gone(server):
    released = threading.Event()
    server.reply = lambda _: released.wait(60) and answering()
    one = client(server, timeout_seconds=0.2, retries=0)
    with pytest.raises(InputError, match=r"no reply within 0\.2 seconds"):
        one.ask("ab", REQUEST)
    server.reply = lambda _: 1 / 0  # it hangs up
    released.set()
    with pytest.raises(EndpointError, match="cannot be reached"):
        client(server, retries=0).ask("ab", REQUEST)


def test_a_prompt_that_the_server_cut_in_silence_is_a_fault(server):
    server.reply = lambda _: (200, completion('{"figures": []}', usage={"prompt_tokens": 1024}))
    assert "read only 1,024 of about 3,000 tokens" in client(server).ask("ab", REQUEST).fault


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ("", "second_reader.url: Field required"),
        ('url = "localhost:8000"\nmodel = "m"', "must be an address"),
        (f'url = "http://me:{KEY}@localhost/v1"\nmodel = "m"', "no password"),
        (f'url = "http://localhost/v1"\nmodel = "m"\nkey = "{KEY}"', "second_reader.key: no such setting"),
        (f'url = "http://localhost/v1"\nmodel = "m"\nkey_variable = "{KEY}"', "key_variable"),
        ('url = "http://localhost/v1"\nmodel = "m"\nparameters = {stream = true}', "sets stream itself"),
    ],
)
def test_wrong_settings(tmp_path, section, cause):
    (tmp_path / "pensionpanel.toml").write_text(f"[second_reader]\n{section}")
    with pytest.raises(UsageError, match=cause) as raised:
        load_settings(tmp_path)
    assert KEY not in str(raised.value)


def test_it_is_off_by_default_and_the_environment_can_turn_it_on(tmp_path, monkeypatch):
    monkeypatch.setenv(KEY_VARIABLE, KEY)
    assert load_settings(tmp_path).second_reader is None
    monkeypatch.setenv("PENSIONPANEL_SECOND_READER_URL", "http://localhost:8000/v1/")
    monkeypatch.setenv("PENSIONPANEL_SECOND_READER_MODEL", "a-model")
    settings = load_settings(tmp_path)
    assert settings.second_reader.url == "http://localhost:8000/v1" and KEY not in settings.model_dump_json()
