"""Compares Nerode's verdicts and counterexamples with automata-lib's, on seeded pairs of regexes and automata.

Usage: differential.py NERODE PAIRS [SEED]
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

SYMBOLS = "abc"
PROBLEMS = 50
STUDENTS = 20


def regex(rng, size):
    if size <= 1:
        return rng.choice(["a", "a", "b", "b", "c", "()"])
    if rng.random() < 0.3:
        low = rng.randint(1, 2)
        return f"({regex(rng, size - 1)}){rng.choice(['*', '*', '+', '?', f'{{{low},{low + rng.randint(0, 2)}}}'])}"
    left = rng.randint(1, size - 1)
    return rng.choice(["{}{}", "{}{}", "({}|{})"]).format(regex(rng, left), regex(rng, size - left))


def machine(rng):
    # One in ten has more states than fit a machine word, which takes another path through the engine.
    states = [f"s{index}" for index in range(70 if rng.random() < 0.1 else rng.randint(1, 6))]
    used = rng.sample(states, min(len(states), 6))
    moves = {state: {} for state in states}
    for _ in range(rng.randint(1, 3 * len(used))):
        moves[rng.choice(used)].setdefault(rng.choice("aabbcε"), []).append(rng.choice(used))
    return {"start": used[0], "accept": rng.sample(used, rng.randint(0, len(used))), "transitions": moves}


def language(answer):
    if isinstance(answer, str):
        return DFA.from_nfa(NFA.from_regex(answer, input_symbols=set(SYMBOLS)))
    moves = {p: {on.strip("ε"): set(to) for on, to in row.items()} for p, row in answer["transitions"].items()}
    ends = {"initial_state": answer["start"], "final_states": set(answer["accept"])}
    return DFA.from_nfa(NFA(states=set(moves), input_symbols=set(SYMBOLS), transitions=moves, **ends))


def variant(rng, reference):
    """An answer that is often right, or nearly."""
    if rng.random() < 0.3:
        return regex(rng, rng.randint(1, 10)) if rng.random() < 0.5 else machine(rng)
    if isinstance(reference, str):
        return rng.choice(["({0}|{1})", "{0}({1})?", "({0})({1})*", "({0}|{0})", "({0})+"]).format(reference, regex(rng, 2))
    answer = json.loads(json.dumps(reference))
    used = [answer["start"], *(state for state, row in answer["transitions"].items() if row)]
    answer["transitions"][rng.choice(used)].setdefault(rng.choice("abcε"), []).append(rng.choice(used))
    return answer


def first_word(dfa):
    return None if dfa.isempty() else list(min(dfa.words_of_length(dfa.minimum_word_length())))


def batch(nerode, rng):
    """Grades one class, and returns how many of its answers were right."""
    references = [regex(rng, rng.randint(2, 12)) if rng.random() < 0.5 else machine(rng) for _ in range(PROBLEMS)]
    students = [[variant(rng, reference) for reference in references] for _ in range(STUDENTS)]
    problems = [
        {"id": f"q{index}", "reference": {"regex" if isinstance(reference, str) else "machine": reference}}
        for index, reference in enumerate(references)
    ]
    spec = {"alphabet": list(SYMBOLS), "dialect": "unix", "feedback": "counterexample", "problems": problems}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "spec.json").write_text(json.dumps(spec))
        (folder / "class").mkdir()
        for number, answers in enumerate(students):
            entries = {f"q{index}": answer for index, answer in enumerate(answers)}
            (folder / "class" / f"s{number:03}.yaml").write_text(json.dumps(entries))
        subprocess.run([nerode, "grade", "spec.json", "class", "--out", "out"], cwd=folder, check=True, capture_output=True)
        graded = json.loads((folder / "out" / "results.json").read_text())["students"]

    targets = [language(reference) for reference in references]
    right = 0
    for answers, student in zip(students, graded, strict=True):
        for answer, reference, target, outcome in zip(answers, references, targets, student["problems"], strict=True):
            own = language(answer)
            words = [first_word(own.difference(target)), first_word(target.difference(own))]
            expected = ["correct" if words == [None, None] else "incorrect", *words]
            found = [outcome["verdict"], *(next(iter(outcome[side]), None) for side in ["wrongly_accepted", "wrongly_rejected"])]
            assert found == expected, (reference, answer, found, expected)
            right += words == [None, None]
    return right


def main(nerode, pairs, seed="1"):
    rng, batches = random.Random(int(seed)), -(-int(pairs) // (PROBLEMS * STUDENTS))
    right = sum(batch(Path(nerode).resolve(), rng) for _ in range(batches))
    print(f"{batches * PROBLEMS * STUDENTS} pairs agree with automata-lib, {right} of them equivalent")


if __name__ == "__main__":
    main(*sys.argv[1:])
