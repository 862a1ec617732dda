"""Sends requests to an OpenAI-compatible endpoint, and puts each way that it fails into words."""

import json
import os
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from actuarial.errors import InputError
from extractors.second_reader.replies import Reply, reply_from
from extractors.second_reader.requests import Request
from flows.second_reader.settings import SecondReaderSettings

if TYPE_CHECKING:
    from openai import APIStatusError

_FORMATS = ("json_schema", "json_object", None)  # a server that refuses one is asked in the next
_TOO_LONG = re.compile(r"context.{0,12}(?:length|size|window)|too (?:long|large|many tokens)|maximum.*tokens")
_TOO_LONG_FOR_IT = "set context_tokens to what the server takes"


class EndpointError(InputError):
    """No other request would fare better, so no more are sent."""


class Unavailable(EndpointError, ConnectionError):
    """It may pass. Being an OSError, it is tried again where Prefect runs the task."""


class TimedOut(InputError, TimeoutError):
    """A shorter request may yet be answered in time."""


class Client:
    """Several threads may share one."""

    def __init__(self, settings: SecondReaderSettings) -> None:
        import openai

        self._settings = settings
        self._key = os.environ.get(settings.key_variable, "").strip()
        if not (self._key.isascii() and self._key.isprintable()):
            raise EndpointError(f"the key in {settings.key_variable} has characters that no key has")
        self._format = 0
        self._sdk = openai.OpenAI(
            base_url=settings.url,
            api_key=self._key or "none",  # or the SDK would send OPENAI_API_KEY to any server
            timeout=openai.Timeout(settings.timeout_seconds, connect=min(settings.timeout_seconds, 15)),
            max_retries=settings.retries,
            http_client=openai.DefaultHttpxClient(follow_redirects=False),  # text goes to `url` alone
        )

    def close(self) -> None:
        self._sdk.close()

    def ask(self, sha256: str, request: Request) -> Reply:
        try:
            completion = json.loads(self._hidden(self._send(request)))
            reply = reply_from(completion, sha256, request.name, self._settings.model)
        except (ValueError, RecursionError):
            raise EndpointError(
                "it does not answer in JSON. Check the url, which often ends in /v1"
            ) from None
        usage = completion.get("usage")
        read = usage.get("prompt_tokens") if isinstance(usage, dict) else None
        if isinstance(read, int) and 0 < read < request.tokens / 2:  # some servers cut a prompt in silence
            cause = f"the server read only {read:,} of about {request.tokens:,} tokens; {_TOO_LONG_FOR_IT}"
            return replace(reply, fault=cause)
        return reply

    def _send(self, request: Request) -> str:
        import openai

        level, refusals = self._format, []
        while True:
            try:
                chat = self._sdk.chat.completions.with_raw_response
                response = chat.create(**self._body(request, level), extra_body=self._settings.parameters)
            except openai.APITimeoutError:
                failure: InputError = TimedOut(
                    f"no reply within {self._settings.timeout_seconds:g} seconds (timeout_seconds)"
                )
            except openai.APIConnectionError as error:
                failure = Unavailable(f"it cannot be reached: {self._hidden(str(error.__cause__ or error))}")
            except openai.APIStatusError as error:
                refusals.append(self._refusal(error))
                if self._may_be_the_format(error) and level + 1 < len(_FORMATS):
                    level += 1
                    continue
                failure = refusals[-1]
            else:
                self._format = level
                return str(response.text)
            raise failure  # out here, so that no traceback holds the SDK's error, which may quote the key

    def _body(self, request: Request, level: int) -> dict[str, Any]:
        body = request.body(self._settings.model)
        if _FORMATS[level] is None:
            del body["response_format"]
        elif level:
            body["response_format"] = {"type": _FORMATS[level]}
        return body

    def _may_be_the_format(self, error: "APIStatusError") -> bool:
        said = self._said(error).lower()
        names_it = bool(re.search(r"response_format|schema|grammar", said))
        is_refused = error.status_code in (400, 422) or (error.status_code in (500, 501) and names_it)
        return is_refused and not _TOO_LONG.search(said)

    def _refusal(self, error: "APIStatusError") -> InputError:
        status, said, variable = error.status_code, self._said(error), self._settings.key_variable
        if status in (401, 403):
            key = f"it refused the key in {variable}" if self._key else f"it wants a key: set {variable}"
            return EndpointError(f"{key} ({status}: {said})")
        if status == 429:
            return Unavailable(f"its rate limit or quota was reached; try a lower concurrency (429: {said})")
        if status == 413 or _TOO_LONG.search(said.lower()):
            return InputError(f"the request is too long; {_TOO_LONG_FOR_IT} ({status}: {said})")
        if status >= 500 or status in (408, 409):
            return Unavailable(f"the server failed ({status}: {said})")
        if status in (400, 422):
            return InputError(f"the request was refused ({status}: {said})")
        return EndpointError(f"check the url and the model's name ({status}: {said})")

    def _said(self, error: "APIStatusError") -> str:
        body = error.body.get("message", error.body) if isinstance(error.body, dict) else error.body
        said = self._hidden(str(body or error.response.reason_phrase))
        return " ".join("".join(letter if letter.isprintable() else " " for letter in said).split())[:300]

    def _hidden(self, text: str) -> str:
        """Servers quote a key that they refuse. One of a few letters is a stand-in, and may be any word."""
        return text.replace(self._key, "[key]") if len(self._key) >= 8 else text
