"""The page's requests, and who may make them."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from finopt.report import dxf, page
from finopt.serve import form, view
from finopt.serve.draft import Draft, first_draft
from finopt.serve.edits import edit
from finopt.serve.searching import BackgroundSearch
from finopt.study.errors import StudyError, refusal
from finopt.study.study import Study
from finopt.study.writing import as_yaml

MAX_REQUEST = 256 * 1024  # bytes; a request holds one field
REMEMBERED = 300  # drafts, for Undo and for several tabs
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class PageState:
    """The studies on offer, the drafts that were used last, and the latest search."""

    def __init__(self, studies: Mapping[str, Study]) -> None:
        self.studies = studies
        self.search: BackgroundSearch | None = None
        self._drafts: OrderedDict[str, Draft] = OrderedDict()
        self._lock = threading.Lock()

    def keep(self, draft: Draft) -> str:
        with self._lock:
            self._drafts[name := secrets.token_hex(8)] = draft
            if len(self._drafts) > REMEMBERED:
                self._drafts.popitem(last=False)
        return name

    def draft(self, name: str) -> Draft:
        with self._lock:
            if name not in self._drafts:
                abort(404, "That design is no longer held. Reload the page to start again.")
            self._drafts.move_to_end(name)
            return self._drafts[name]

    def stop(self) -> None:
        if self.search:
            self.search.progress.stop()

    def shown(self, draft: Draft, notes: Sequence[str] = ()) -> dict[str, Any]:
        """All that the page shows of a draft, which is kept under a new name."""
        searched = bool(self.search and self.search.draft.entries == draft.entries)
        shown = view.quick(draft)
        notes = [
            *notes,
            *(each for each in (draft.search.warnings if draft.search else ()) if each not in shown["warnings"]),
        ]
        fields = form.as_json(form.form(draft))
        return {"view": shown, "form": fields, "notes": notes, "searched": searched, "draft": self.keep(draft)}


def _file(draft: Draft, name: str) -> tuple[str, str]:
    """The text and its type."""
    if name in ("study.yaml", "design.yaml"):
        return as_yaml(draft.study if name == "study.yaml" else draft.design), "application/yaml"
    if name == "design.dxf" and dxf.has_outline(surface := draft.assessment.rating.surface):
        return dxf.as_dxf(surface), "image/vnd.dxf"
    if name != "report.html":
        abort(404, "This design has no such file.")
    outcome = draft.search or draft.outcome
    return page.html(outcome.study, page.of_run(outcome)), "text/html"


def _guard(app: Flask, port: int) -> None:
    hosts = [f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]

    @app.before_request
    def only_from_the_page() -> None:
        """Another site could reach this port by a name of its own, or send a request from its own page."""
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, f"finopt answers only its own page, at http://{hosts[0]}/")
        if request.method == "POST" and not isinstance(request.get_json(), dict):
            abort(400, "The request must be a JSON object.")

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

    @app.errorhandler(StudyError)
    def bad_input(error: StudyError) -> ResponseReturnValue:
        return {"faults": [{"key": fault.key, "message": fault.message} for fault in error.problems]}

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> ResponseReturnValue:
        own = "finopt failed through a fault of its own. The terminal has the details."
        return {"faults": [{"key": "", "message": own if error.code == 500 else error.description}]}, error.code or 500


def make_app(state: PageState, port: int) -> Flask:
    app = Flask(__name__, static_folder=Path(__file__).with_name("static"))
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST
    _guard(app, port)

    @app.get("/")
    def index() -> Response:
        return app.send_static_file("index.html")

    @app.get("/studies")
    def studies() -> ResponseReturnValue:
        return {"studies": [(name, study.name) for name, study in state.studies.items()]}

    @app.post("/studies")
    def start() -> ResponseReturnValue:
        study = state.studies.get(str(request.get_json().get("name"))) or abort(404, "There is no such study.")
        draft = first_draft(study)
        lost = [each for each in study.warnings if each not in draft.study.warnings]  # such as those about its files
        return state.shown(draft, [*(read.account for read in study.tables), *lost])

    @app.get("/drafts/<name>")
    def recall(name: str) -> ResponseReturnValue:
        return state.shown(state.draft(name))

    @app.post("/drafts/<name>")
    def change(name: str) -> ResponseReturnValue:
        asked = request.get_json()
        draft, notes = edit(state.draft(name), str(asked.get("action")), str(asked.get("name")), asked.get("value"))
        return {"view": view.quick(draft)} if asked.get("dragging") else state.shown(draft, notes)

    @app.get("/drafts/<name>/rested")
    def rested(name: str) -> ResponseReturnValue:
        return view.rested(state.draft(name))

    @app.get("/drafts/<name>/files/<file>")
    def download(name: str, file: str) -> Response:
        content, kind = _file(state.draft(name), file)
        return Response(content, mimetype=kind, headers={"Content-Disposition": f"attachment; filename={file}"})

    @app.post("/drafts/<name>/search")
    def optimize(name: str) -> ResponseReturnValue:
        state.stop()
        state.search = BackgroundSearch(state.draft(name))
        return {"search": state.search.name}

    def search(name: str) -> BackgroundSearch:
        if not (state.search and state.search.name == name):
            raise refusal("", "A later search has taken the place of this one. Optimize again")
        return state.search

    @app.get("/searches/<name>")
    def status(name: str) -> ResponseReturnValue:
        return search(name).status()

    @app.post("/searches/<name>/stop")
    def stop(name: str) -> ResponseReturnValue:
        search(name).progress.stop()
        return {}

    @app.get("/searches/<name>/<int:row>")
    def pick(name: str, row: int) -> ResponseReturnValue:
        return state.shown(search(name).row(row))

    return app
