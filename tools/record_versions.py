"""Add the notebooks as they now are to notebooks/versions.json.

    python tools/record_versions.py

`course update` takes a copy for unedited only if its version is listed there.
"""

import json

from course_lib.cli import versions
from course_lib.support import resources

if __name__ == "__main__":
    record = versions.released()
    for path in resources.notebooks():
        known = record.setdefault(resources.name_of(path), [])
        if (version := versions.version_of(path)) not in known:
            known.append(version)
            print(f"{path.name}: added")
    text = json.dumps(record, indent=1, sort_keys=True) + "\n"
    versions.RECORD.write_text(text, encoding="utf-8", newline="\n")
