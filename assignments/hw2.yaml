# yaml-language-server: $schema=../docs/spec.schema.json
format: 1
title: "Homework 2: constructions"
alphabet: [a, b]
dialect: textbook

problems:
  - id: q1
    kind: closure
    prompt: Give the ε-closure of each state.
    points: 3
    given: &chain
      machine:
        start: p
        accept: [r]
        transitions:
          p: {a: p, ε: q}
          q: {b: q, ε: r}
          r: {a: r}

  - id: q2
    kind: epsilon-removal
    prompt: Remove the ε-moves from the same machine.
    points: 4
    given: *chain

  - id: q3
    kind: subset
    prompt: Apply the subset construction.
    points: 5
    given: &ends_with_ab
      machine:
        start: p
        accept: [r]
        transitions:
          p: {a: [p, q], b: p}
          q: {b: r}

  - id: q4
    kind: product
    prompt: Build the product DFA for the intersection.
    points: 4
    operation: intersection
    given:
      - machine: {start: e, accept: [e], transitions: {e: {a: o, b: e}, o: {a: e, b: o}}}
      - machine: {start: x, accept: [y], transitions: {x: {a: x, b: y}, y: {a: x, b: y}}}

  - id: q5
    kind: minimization
    prompt: Find the classes of equivalent states, round by round.
    points: 4
    rounds: true
    given: &redundant
      text: |
        δ     a  b
        -> A  B  C
           B  B  D
           C  B  C
           D  B  E
         * E  B  C

  - id: q6
    kind: equations
    prompt: Solve for X1 with Arden's rule.
    points: 5
    given:
      equations: |
        X1 = bX1 + bX2 + ε
        X2 = aX1 + ε

  - id: q7
    kind: equalities
    prompt: Show step by step that a + ab(ab)*a = a(ba)*.
    points: 4
    given: {regex: "a + ab(ab)*a"}
    goal: {regex: "a(ba)*"}
    solution: |
      a + ab(ab)*a
      = (ε + ab(ab)*)a
      = (ab)*a
      = a(ba)*

  - id: q8
    kind: elimination
    prompt: Find a regex by eliminating q and then p.
    points: 4
    order: [q, p]
    given:
      machine: {start: p, accept: [q], transitions: {p: {a: q, b: p}, q: {a: p, b: q}}}

  - id: q9
    prompt: Give a minimal Mealy machine that writes 1 when a symbol repeats the one before, and 0 otherwise.
    points: 4
    answer: transducer
    require: {minimal: true}
    reference:
      machine:
        start: s
        transitions:
          s: {a/0: A, b/0: B}
          A: {a/1: A, b/0: B}
          B: {a/0: A, b/1: B}

  - id: q10
    kind: words-in
    prompt: Give three words in (ab + ba)*b.
    given: {regex: "(ab + ba)*b"}
    count: 3

  - id: q11
    kind: words-not-in
    prompt: Give two words that are not in a*b*a*.
    given: {regex: "a*b*a*"}
    count: 2

  - id: q12
    kind: shortest-word
    prompt: Give a shortest word that has at least two a's and ends with bb.
    reference:
      intersection:
        - count: {symbol: a, at_least: 2}
        - ends_with: bb

  - id: q13
    kind: distinguish
    prompt: Give a word that is in exactly one of (a + b)* and (a*b)*.
    given: [{regex: "(a + b)*"}, {regex: "(a*b)*"}]

  - id: q14
    kind: distinguish
    prompt: In the DFA of q5, give a word that tells A from B.
    given: *redundant
    states: [A, B]

  - id: q15
    kind: pumping
    prompt: For the NFA of q3, split baab into x, y and z as in the pumping lemma.
    points: 2
    given: *ends_with_ab
    word: baab

  - id: q16
    kind: lower-bound
    prompt: Show that a DFA for the words whose second symbol from the end is a needs four states.
    points: 4
    reference: {nth_from_end: {n: 2, symbol: a}}
    count: 4

  - id: q17
    prompt: Give a regular grammar for the words of even length.
    points: 2
    answer: grammar
    reference: {length: {modulo: 2}}
