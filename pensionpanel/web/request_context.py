"""What a page knows of its request: the workspace, the analyst, and the ways to answer."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import quote, unquote

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from sqlmodel import Session

from db.workspace import Workspace
from flows.settings import Settings
from pensionpanel.web.background import Background
from pensionpanel.web.drawing import Drawer
from pensionpanel.web.logins import Logins
from pensionpanel.web.templating import TEMPLATES
from review.deciding import account_name
from review.listing import Filters, count_items
from review.undoing import last_stroke

SESSION_COOKIE, NAME_COOKIE, _NOTICE_COOKIE = (
    "pensionpanel_session",
    "pensionpanel_name",
    "pensionpanel_notice",
)
_LONGEST_NOTICE = 300  # a cookie holds 4 KB


@dataclass(frozen=True, slots=True)
class Site:
    workspace: Workspace
    settings: Settings
    logins: Logins
    background: Background
    drawer: Drawer


class Visit:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.site: Site = request.app.state.site
        self.database = self.site.workspace.database
        self.has_taught = False  # a decision gave reports a lesson, or withdrew one

    @property
    def analyst(self) -> str:
        """Empty if a login is needed and missing. Without logins it is whatever name the analyst gave."""
        if self.site.logins.required:
            return self.site.logins.analyst(self.request.cookies.get(SESSION_COOKIE, "")) or ""
        return unquote(self.request.cookies.get(NAME_COOKIE, "")).strip() or account_name()

    @property
    def is_unnamed(self) -> bool:
        """Decisions would carry the name of the account that runs the app, so every page asks for one."""
        return not self.site.logins.required and not self.request.cookies.get(NAME_COOKIE, "").strip()

    @property
    def due(self) -> Filters:
        return Filters(priority="now", first_year=self.site.settings.review.first_year)

    @property
    def wants_json(self) -> bool:
        return self.request.headers.get("accept") == "application/json"

    @property
    def here(self) -> str:
        query = self.request.scope["query_string"].decode("latin-1")
        return quote(self.request.scope["path"]) + (f"?{query}" if query else "")

    def page(self, session: Session, template: str, **context: Any) -> Response:
        notice = {}
        with suppress(ValueError):
            notice = json.loads(unquote(self.request.cookies.get(_NOTICE_COOKIE, "{}")))
        response = self.bare_page(
            template,
            now_count=count_items(session, self.due),
            undoable=last_stroke(session, self.analyst),
            status=self.site.background.status,
            notice=notice,
            **context,
        )
        if notice:
            response.delete_cookie(_NOTICE_COOKIE)
        return response

    def bare_page(self, template: str, code: int = 200, **context: Any) -> Response:
        """A page that tells nothing of the workspace."""
        return HTMLResponse(TEMPLATES.get_template(template).render(visit=self, **context), code)

    def go(self, location: str, notice: str = "", *, undoable: bool = False) -> Response:
        """Answer a post. The app's script follows the address itself, to show refusals in place."""
        if self.has_taught:  # only now can another thread see the decision
            self.site.background.start("match")
        if not location.startswith("/") or location[1:2] in ("/", "\\") or not location.isprintable():
            location = "/"  # it may come from a form, and must not lead to another site
        response = (
            JSONResponse({"location": location}) if self.wants_json else RedirectResponse(location, 303)
        )
        if notice:
            text = notice[:1].upper() + notice[1:_LONGEST_NOTICE]
            self.remember(response, _NOTICE_COOKIE, json.dumps({"text": text, "undoable": undoable}), 60)
        return response

    def remember(self, response: Response, name: str, value: str, seconds: int) -> None:
        secure = self.request.scope["scheme"] == "https"
        response.set_cookie(name, quote(value), seconds, httponly=True, samesite="lax", secure=secure)


Visitor = Annotated[Visit, Depends(Visit)]
