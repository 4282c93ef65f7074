"""Serve a JupyterLite site on loopback, and visit it in a Chromium that can reach nothing else."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from tools.browser import PATIENCE

LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class Handler(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")  # as Pyodide's own host does
        super().end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def serve(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def visit(browser, *allowed):
    """A page with empty storage, and the addresses that it and its workers ask for."""
    expect.set_options(timeout=3000 * PATIENCE)
    context, asked = browser.new_context(viewport={"width": 1400, "height": 1000}), []
    context.set_default_timeout(3000 * PATIENCE)
    context.on("request", lambda request: asked.append(request.url))
    try:
        yield context.new_page(), asked
    finally:
        context.close()
    assert [url for url in asked if not url.startswith((*allowed, "blob:", "data:"))] == []
