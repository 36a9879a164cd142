"""Serve a built site with the copy of Pyodide, so that its notebooks run with no network."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from extensions.lite import CDN
from scripts.website.pyodide_mirror import mirror

SITE_PATH, MIRROR_PATH = "/someone/some-book/", "/pyodide/"


class SiteWithMirror(SimpleHTTPRequestHandler):
    """The site under a path, as on GitHub Pages, with the mirror in place of the CDN."""

    def do_GET(self) -> None:
        if not self.path.endswith("/lite/jupyter-lite.json"):
            return super().do_GET()
        body = self.lite_settings().encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def lite_settings(self) -> str:
        settings = Path(self.translate_path(self.path)).read_text(encoding="utf-8")
        return settings.replace(CDN, f"http://{self.headers['Host']}{MIRROR_PATH}")

    def translate_path(self, path: str) -> str:
        if path.startswith(MIRROR_PATH):
            return str(mirror() / Path(path.partition("?")[0]).name)
        inside = path.startswith(SITE_PATH)
        return super().translate_path(f"/{path.removeprefix(SITE_PATH)}" if inside else "/nothing")

    def guess_type(self, path: Any) -> str:
        """Windows may know neither of these."""
        kinds = {".wasm": "application/wasm", ".mjs": "text/javascript", ".js": "text/javascript"}
        return kinds.get(Path(path).suffix) or super().guess_type(path)

    def end_headers(self) -> None:
        if self.path.startswith(MIRROR_PATH):
            self.send_header("Cache-Control", "max-age=31536000")  # its files never change
        super().end_headers()

    def log_message(self, *arguments: object) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # Pyodide asks for all its packages at once

    def handle_error(self, *arguments: object) -> None:
        """A closed tab breaks its connections, which is no error."""


@contextmanager
def serve(site: Path, handler: type[SiteWithMirror] = SiteWithMirror) -> Iterator[str]:
    """Yields the site's address."""
    mirror()
    with _Server(("127.0.0.1", 0), partial(handler, directory=str(site))) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{SITE_PATH}"
        finally:
            server.shutdown()
