"""Write docs/reproduction.md from the ledger and the notebooks' stored outputs.

The computed values are read from the tables that `cl.compare` left in the notebooks, which nbval
keeps true. So this needs none of the original data.
"""

import html
import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from course_lib.support import resources
from course_lib.teach.ledger import STATUSES, Entry, entries

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reproduction.md"
NOTEBOOKS = resources.notebooks()
MEANINGS = {
    "reproduced": "Computed from the author's data, and equal within the stated allowance",
    "recomputed": "Computed from printed inputs, and equal within their rounding",
    "erratum": "The printed figure is wrong, and the notebook shows why",
    "unmatched": "Computed from the author's data, and different for no known reason",
    "analogue": "Computed from other data. No match is claimed",
}


def shown() -> dict[str, tuple[str, Path]]:
    """By ledger key, the computed value and its replication, or else its first lesson."""
    keys = {
        (e.figure, e.place, e.status, e.printed): key for key, e in entries(retired=False).items()
    }
    found: dict[str, tuple[str, Path]] = {}
    for path in [*resources.replications(), *resources.lessons()]:
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            for output in cell.get("outputs", []):
                table = "".join(output.get("data", {}).get("text/html", []))
                for row in table.split("<tr>")[1:] if "rounding allows" in table else []:
                    cells = map(html.unescape, re.findall(r"<t[hd]>(.*?)</t[hd]>", row))
                    figure, place, printed, computed, _, status = cells
                    printed = "" if printed in ("none", "implied") else printed
                    found.setdefault(keys[figure, place, status, printed], (computed, path))
    if unshown := sorted(set(entries(retired=False)) - set(found)):
        raise ValueError(f"No notebook shows {unshown}, or two entries have the same description.")
    return found


def link(path: Path) -> str:
    name = path.stem[:2] if path.stem[0].isdigit() else path.stem
    return f"[{name}](../notebooks/{resources.name_of(path)})"


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def examples(ledger: dict[str, Entry]) -> list[Sequence[object]]:
    file = resources.DATASETS / "published" / "novales_examples.toml"
    rows: list[Sequence[object]] = []
    for number, (topic, names, remark) in tomllib.loads(file.read_text(encoding="utf-8")).items():
        own = Counter(
            e.status for e in ledger.values() if re.match(rf"Example {number}\b", e.place)
        )
        paths = [next(p for p in NOTEBOOKS if p.stem.startswith(name)) for name in names.split()]
        counts = ", ".join(f"{own[status]} {status}" for status in STATUSES if own[status])
        rows.append([number, topic, counts or "none", ", ".join(map(link, paths)), remark])
    return rows


def misprints() -> list[Sequence[object]]:
    file = resources.DATASETS / "published" / "misprints.toml"
    texts = tomllib.loads(file.read_text(encoding="utf-8"))
    return [[text, *row] for text, rows in texts.items() for row in rows]


def page() -> str:
    ledger, found = entries(retired=False), shown()
    counts = Counter(entry.status for entry in ledger.values())

    def row(key: str) -> list[str]:
        entry, (computed, path) = ledger[key], found[key]
        return [entry.place, entry.figure, entry.printed or "–", computed, entry.status, link(path)]

    parts = [
        "# Reproduction",
        "Every published figure that the course checks. `tools/write_reproduction.py` writes this "
        "page from\nthe [ledger](../datasets/README.md#the-ledger). A dash marks a figure that the "
        "text implies or leaves out; its status says which data it comes from.",
        table(["Status", "Figures", "Meaning"], ([s, counts[s], MEANINGS[s]] for s in STATUSES)),
        "## Errata and unmatched figures",
        table(
            ["Text", "Place", "Figure", "Printed", "Computed", "Why", "Notebook"],
            (
                [re.split(r",| \(", e.source)[0], *row(key)[:4], e.note, row(key)[-1]]
                for key, e in ledger.items()
                if e.status in ("erratum", "unmatched")
            ),
        ),
        "## Misprinted formulas and words",
        table(["Text", "Place", "Our copy says", "Should be"], misprints()),
        "Further slips are noted in the lessons that meet them.",
        "## Novales's 24 examples",
        table(["", "Topic", "Figures", "Notebooks", "Remark"], examples(ledger)),
    ]
    for source in dict.fromkeys(entry.source for entry in ledger.values()):
        own = {key: entry for key, entry in ledger.items() if entry.source == source}
        head = ["Place", "Figure", "Printed", "Computed", "Status", "Notebook"]
        parts += [f"## {source}", table(head, map(row, own))]
        agreeing = (e for e in own.values() if e.status not in ("erratum", "unmatched"))
        notes = (f"{e.place}: {e.note}" for e in agreeing if e.note)
        if listed := "\n".join(f"- {note}" for note in dict.fromkeys(notes)):
            parts.append(listed)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
