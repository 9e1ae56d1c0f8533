"""The end of `make demo`: some of the records, and what to try next."""

import json
import sys
import textwrap

import bibscan

folder = sys.argv[1]
entries = [json.loads(line) for line in "".join(bibscan.export(bibscan.open_project(folder))).splitlines()]
for entry in {entry["type"]: entry for entry in reversed(entries)}.values():
    print(f"{entry['id']}: {entry['type']}, confidence {entry['confidence']:.2f}")
    for start, end, label in entry["spans"][1:]:
        print(f"    {label:<11}{textwrap.shorten(entry['text'][start:end], 84, placeholder=' …')}")

print(f"""
Try next:
    source .venv/bin/activate && cd {folder}
    bibscan search 'osman*'
    bibscan export --format bibtex
    bibscan explain {entries[0]["id"]}
    $EDITOR profile/*.mln && bibscan run      # an edited rule re-runs segment and load only
    bibscan serve                             # the catalogue: open http://127.0.0.1:8000""")
