"""Signing in and out; or, where there is no login, the name that decisions carry."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from actuarial.errors import UsageError
from pensionpanel.web.forms import Text
from pensionpanel.web.logins import SESSION_SECONDS
from pensionpanel.web.request_context import NAME_COOKIE, SESSION_COOKIE, Visitor

router = APIRouter()
_A_YEAR = 365 * 24 * 3600
_LONGEST_NAME = 80


@router.get("/login")
def login_page(visit: Visitor, back: Text = "/") -> Response:
    return visit.bare_page("login.html", back=back)


@router.post("/login")
def sign_in(
    visit: Visitor,
    name: Annotated[Text, Form()] = "",
    password: Annotated[Text, Form()] = "",
    back: Annotated[Text, Form()] = "/",
) -> Response:
    name, response = " ".join(name.split()), visit.go(back)
    if visit.site.logins.required:
        client = visit.request.client.host if visit.request.client else ""
        visit.remember(
            response, SESSION_COOKIE, visit.site.logins.sign_in(name, password, client), SESSION_SECONDS
        )
    elif 0 < len(name) <= _LONGEST_NAME:
        visit.remember(response, NAME_COOKIE, name, _A_YEAR)
    else:
        raise UsageError(f"Give a name of up to {_LONGEST_NAME} characters.")
    return response


@router.post("/logout")
def sign_out(visit: Visitor) -> Response:
    visit.site.logins.sign_out(visit.request.cookies.get(SESSION_COOKIE, ""))
    response = visit.go("/login")
    response.delete_cookie(SESSION_COOKIE)
    return response
