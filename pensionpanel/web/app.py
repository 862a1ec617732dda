"""The app: its routes behind the guard, and errors in plain words."""

import importlib
import pkgutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from actuarial.errors import InputError
from db.errors import StorageError
from db.workspace import Workspace
from flows.settings import Settings
from pensionpanel.web import routes
from pensionpanel.web.background import Background
from pensionpanel.web.drawing import Drawer
from pensionpanel.web.guard import Guard
from pensionpanel.web.links import link
from pensionpanel.web.logins import LoginError, Logins
from pensionpanel.web.request_context import Site, Visit
from review.cases import NotFoundError
from review.deciding import ConflictError

_CODES = {LoginError: 401, NotFoundError: 404, ConflictError: 409, StorageError: 503}
_TITLES = {
    404: "There is nothing here",
    409: "This changed while you were looking",
    500: "Something went wrong",
    503: "The workspace cannot be used",
}


def create_app(workspace: Workspace, settings: Settings) -> FastAPI:
    app = FastAPI(openapi_url=None, lifespan=_lifespan)  # its own documentation would load from other hosts
    logins, drawer = Logins(settings.review.users), Drawer(settings.read_options())
    app.state.site = Site(workspace, settings, logins, Background(workspace, settings), drawer)
    for module in pkgutil.iter_modules(routes.__path__):
        app.include_router(importlib.import_module(f"{routes.__name__}.{module.name}").router)
    app.mount("/static", StaticFiles(packages=[("pensionpanel.web", "static")]))
    app.add_middleware(Guard, settings=settings.review, refuse=_refuse, admit=_admit)
    for kind in (InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _explain)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.site.drawer.close()


def _admit(request: Request) -> Response | None:
    visit, path = Visit(request), request.scope["path"]
    if visit.analyst or path == "/login" or path.startswith("/static/"):
        return None
    if request.method == "GET" and not visit.wants_json:
        return visit.go(link("/login", back=visit.here))
    return _refuse(request, 401, "You are signed out. Sign in again in another tab, then try once more.")


def _refuse(request: Request, code: int, message: str) -> Response:
    visit = Visit(request)
    if visit.wants_json:
        return JSONResponse({"error": message}, code)
    return visit.bare_page("error.html", code, title=_TITLES.get(code, "That was not done"), message=message)


def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, InputError):
        return _refuse(request, _CODES.get(type(error), 422), str(error))
    if isinstance(error, HTTPException):
        unknown = error.status_code == 404
        return _refuse(request, error.status_code, "No page has that address." if unknown else error.detail)
    if isinstance(error, RequestValidationError):
        fault = error.errors()[0]
        return _refuse(
            request, 422, f"{str(fault['loc'][-1]).replace('_', ' ').capitalize()}: {fault['msg']}."
        )
    return _refuse(request, 500, "The details are in the terminal where `pensionpanel review` is running.")
