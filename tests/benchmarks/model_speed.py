"""References a CPU second with the general model, and how soon `bibscan segment` answers for one."""

import resource
import time

from msgspec.structs import replace

from benchmarks.scoring import bibscan, data_parser, print_table
from bibscan.profile import Profile
from bibscan.segment.labelling import Facts, labelled_entries
from bibscan.segment.learning.examples import read_examples
from bibscan.segment.methods import method_named
from bibscan.segment.stage import Segmentation
from bibscan.segment.tokens import tokenize

ONE = "Harbord, Ellen. Salt Roads of the North. London: Routledge, 1994."


def rate(work, entries):
    start = time.process_time()
    work(entries)
    return round(len(entries) / (time.process_time() - start))


def labelling(method, profile):
    segmenter = method_named(method).load(profile, None)

    def work(entries):
        tokens = tokenize(entries)
        return labelled_entries(tokens, segmenter.label(tokens, Facts()))

    return work


def start_up():
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    bibscan("segment", input=ONE)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    data, profile = data_parser(__doc__).parse_args().data, Profile.load("generic")
    files = [data / "references" / f"{name}.jsonl" for name in ("anystyle", "grobid-train", "grobid-test")]
    entries = [replace(entry, spans=(), doc="one") for path in files for entry in read_examples(path)]
    rows = [
        [
            method,
            rate(labelling(method, profile), entries[: len(entries) // 10]),
            rate(labelling(method, profile), entries),
            rate(Segmentation(profile, method).entries, entries),
        ]
        for method in ("crf", "skipchain")
    ]
    print_table(("method", "a tenth", f"all {len(entries):,}", "with persons and numbers parsed"), rows)
    print(f"\nOne reference, from start to answer: {min(start_up() for _ in range(3)):.2f} CPU s")


if __name__ == "__main__":
    main()
