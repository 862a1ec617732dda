"""The `[second_reader]` section of the settings."""

from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, field_validator

from actuarial.errors import UsageError
from extractors.second_reader.requests import CONTEXT_TOKENS, LEAST_CONTEXT, REPORT_TOKENS

KEY_VARIABLE = "PENSIONPANEL_SECOND_READER_KEY"


def require_extra() -> None:
    if not find_spec("openai"):
        raise UsageError("[second_reader] needs the `second-reader` extra: pip install '.[second-reader]'")


class SecondReaderSettings(BaseModel):
    """The key is never one of them, so that it reaches no file, database or log."""

    model_config = ConfigDict(extra="forbid")

    url: str
    model: str = Field(min_length=1)
    key_variable: str = Field(default=KEY_VARIABLE, pattern=r"^[A-Z_][A-Z0-9_]*$")
    only_incomplete: bool = False
    context_tokens: int = Field(default=CONTEXT_TOKENS, ge=LEAST_CONTEXT)
    report_tokens: int = Field(default=REPORT_TOKENS, ge=1000)
    run_tokens: int = Field(default=2_000_000, ge=1)
    concurrency: int = Field(default=4, ge=1, le=64)
    timeout_seconds: float = Field(default=600, gt=0)
    retries: int = Field(default=3, ge=0)
    parameters: dict[str, Any] = {}  # added to each request, such as temperature

    @field_validator("url")
    @classmethod
    def _is_an_endpoint(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("it must be an address such as http://localhost:8000/v1")
        if "@" in parts.netloc or parts.query:
            raise ValueError(f"it may hold no password or query. Put the key in {KEY_VARIABLE}")
        return url.rstrip("/").removesuffix("/chat/completions")

    @field_validator("parameters")
    @classmethod
    def _leave_the_request_alone(cls, parameters: dict[str, Any]) -> dict[str, Any]:
        if own := parameters.keys() & {"model", "messages", "response_format", "stream"}:
            raise ValueError(f"pensionpanel sets {min(own)} itself")
        return parameters
