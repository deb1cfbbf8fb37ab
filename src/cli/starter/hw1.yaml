# yaml-language-server: $schema=spec.schema.json
format: 1
title: Homework 1
alphabet: [a, b]
dialect: textbook   # + is union. In `unix` it is one or more.
credit: partial     # or `exact`, for all or nothing
feedback: hint      # verdict < counterexample < hint < solution

problems:
  - id: q1
    prompt: Give a regex for the words with an odd number of a's.
    points: 5
    answer: regex
    reference: {count: {symbol: a, modulo: 2, remainder: 1}}
    also: [{regex: "b*a(b+ab*a)*"}]   # `nerode lint` checks that the two agree
    accept: [a, bab]
    reject: ["", aa]

  - id: q2
    prompt: Give a minimal DFA for the words that end with ab.
    points: 5
    answer: dfa
    require: {minimal: true}
    reference: {ends_with: ab}
