"""A small project for tests of whole runs: volume 1 as scans, volume 2 as OCR files."""

import json
import shutil

import bibscan
from support.dump import dump
from support.ocr_files import write_volume
from support.typesetting import typeset

FIRST = [
    "1. <sc>Berger</sc>, Anna\tDie Häfen der Levante. Wien, 1984, 212 S.",
    "2. <sc>Demir</sc>, Kemal\tSalt and its trade in the old provinces. In: <i>ZfK</i> 3.1985.11-29.",
    "3. <sc>Falk</sc>, Otto\tMühlen und Märkte. Berlin, 1983, 98 S.",
    "4. <sc>Horvat</sc>, Ivan\tBridges of the western rivers and their builders. In: <i>ZfK</i> 4.1986.7-15.",
    "5. <sc>Keller</sc>, Marta\tBriefe aus dem Gebirge. Graz, 1986, 340 S.",
    "6. <sc>Lorenz</sc>, Paul\tOn the measures used by the grain merchants. In: <i>ZfK</i> 4.1986.40-62.",
]
SECOND = [
    "1. <sc>Nagy</sc>, Eva\tGärten am Strom. Budapest, 1990, 150 S.",
    "2. <sc>Orhan</sc>, Selim\tThe caravan roads in winter. In: <i>ZfK</i> 8.1990.1-20.",
    "3. <sc>Petrov</sc>, Boris\tDie Zünfte der Gerber. Sofia, 1991, 77 S.",
    "4. <sc>Roth</sc>, Lena\tThree letters on tolls. In: TA 1.5.33-48.",
    "5. <sc>Sander</sc>, Jan\tKarten und Wege. Leiden, 1991, 410 S.",
    "6. <sc>Tekin</sc>, Aylin\tWater rights in the plain. In: <i>ZfK</i> 9.1991.5-31.",
]
HOSTILE_TITLE = 'Vom <script>alert(1)</script> & {{ 7 }} %s "Zoll" heute'
ODD_VOLUME = "Beiheft #1 50% & mehr?"


def write_scan(path, entries):
    path.parent.mkdir(parents=True, exist_ok=True)
    typeset(entries)[0].image.save(path)


def new_project(folder):
    bibscan.init(folder, profile="ta")
    write_scan(folder / "scans/1/page_1.png", FIRST[:3])
    write_scan(folder / "scans/1/page_2.png", FIRST[3:])
    write_volume(folder / "scans/2", SECOND[:3])[0].rename(folder / "scans/2/page_9.hocr")
    write_volume(folder / "scans/2", SECOND[3:])[0].rename(folder / "scans/2/page_10.hocr")
    return Sandbox(folder)


class Sandbox:
    def __init__(self, folder):
        self.folder = folder
        self.scans, self.work = folder / "scans", folder / "work"
        self.db = f"sqlite:///{folder / 'bibscan.sqlite'}"

    def copy(self, folder):
        return Sandbox(shutil.copytree(self.folder, folder))

    def open(self):
        return bibscan.open_project(self.folder, db=self.db, workers=1)

    def run(self, **options):
        return bibscan.run(self.open(), **options)

    def content(self):
        return dump(self.db)

    def entries(self):
        lines = "".join(bibscan.export(self.open())).splitlines()
        return {entry["id"]: entry for entry in map(json.loads, lines)}

    def append(self, name, text):
        with (self.folder / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{text}\n")

    def forget(self, *stages):
        """As if the database had never been loaded, and these stages never run."""
        for name in (*stages, "volumes"):
            shutil.rmtree(self.work / name)
        for path in self.folder.glob("bibscan.sqlite*"):
            path.unlink()


def work_done(report):
    return {timing.stage: timing.done for timing in report.timings if timing.done}
