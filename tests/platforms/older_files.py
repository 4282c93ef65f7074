"""Runs in the older kernel, in an empty folder. It reads one small table in each of four ways."""

import hashlib
import os
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import rdata

import course_lib as cl
from course_lib.cli.fetch import fetch
from course_lib.data import originals

TABLE = pd.DataFrame({"2Y": [4.25, 4.5]}, pd.to_datetime(["2020-01-13", "2020-01-14"]))


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def read_every_kind():
    TABLE.to_excel("rates.xlsx")
    TABLE.set_axis(["España"], axis=1).to_csv("tasas.csv", encoding="cp1252")
    TABLE.to_csv("rates.csv")
    rdata.write_rda("rates.rda", {"rates": TABLE.reset_index(drop=True)})
    server = HTTPServer(("127.0.0.1", 0), Quiet)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    files = map(Path, ["rates.csv", "rates.rda"])
    source = originals.Source(
        title="Two rates",
        terms="None",
        replications=[],
        folder="set",
        address=f"http://127.0.0.1:{server.server_port}/",
        sha256={file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in files},
    )
    settings = {"COURSE_DATA": str(Path.cwd() / "data"), "no_proxy": "127.0.0.1"}
    with (
        patch.dict(os.environ, settings),
        patch.object(originals, "sources", lambda: {"a": source}),
    ):
        fetch(["a"])
        found = {
            "workbook": cl.read_table("rates.xlsx"),
            "encoding": cl.read_table("tasas.csv"),
            "R": cl.load_original("set/rates.rda"),
            "download": cl.load_original("set/rates.csv"),
        }
    server.shutdown()
    for kind, table in found.items():
        print(kind, {str(name): column.tolist() for name, column in table.items()})
