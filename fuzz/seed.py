"""Fills fuzz/corpus/ with the project's own examples, so that every reader is reached from the start."""

import re
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

DOWNLOADS = [
    "student,Question 1,q2\nana,a*,b\n",
    "ID,Name,Group\n1,Ana,Red\n",
    "ana_LATE_1_2_q1-2.txt\nben_3_text.html\n\nq1: a",
    "Ana_5_assignsubmission_file/q1 (1).jff\n\na",
    "H_ana_attempt_2026-02-03-21-15-09.txt\n\nName: A (ana)\nSubmission Field:\nq1: a\nComments:\nFiles:\n",
    "1-2 - Ana - Feb 3, 2026 915 PM/q1.txt\n\na",
    "x/submission_metadata.yml\nx/submission_1/q1\n\nsubmission_1:\n  :submitters:\n  - :name: A\n",
    "top/ana/q1/a.txt\ntop/ben.yaml\ntop/cleo_hw1_q2.jff\n\nq1: a",
]


def texts(pattern: str) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob(pattern)) if path.is_file()]


def write(target: str, seeds: Iterable[str], prefixes: Iterable[bytes] = (b"",)) -> None:
    folder = ROOT / "fuzz" / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds):
        for prefix in prefixes:
            (folder / f"{index}-{prefix.hex()}").write_bytes(prefix + seed.encode())


def main() -> None:
    cases = [case for text in texts("src/notation/cases/*") for case in re.findall(r"=== .*?\n(.*?)\n--> ", text, re.DOTALL)]
    cells = {cell for text in texts("src/regex/cases.tsv") for cell in re.split("[\t\n]", text)}
    entries = [entry for text in texts("submissions/hw2/*/*") for entry in re.split(r"(?m)^q\d+:", text)[1:]]
    write("regex", sorted(cells), [b"\x00", b"\x07"])
    write("answer", [*cases, *texts("submissions/**/*"), "<p>a<sup>*</sup></p>"], [b"\x00", b"\x06"])
    write("work", [chr(4 + index % 17) + entry for index, entry in enumerate(entries)])
    write("work", texts("submissions/hw1/*/*"), [b"\x00", b"\x01", b"\x03"])
    problems = [part for text in texts("assignments/*") for part in re.split(r"\n(?=  - id)", text)[1:]]
    write("spec", [*(f"alphabet: [a, b]\nproblems:\n{part}" for part in problems), *texts("tests/fixtures/*/*.yaml")])
    write("intake", DOWNLOADS)


if __name__ == "__main__":
    main()
