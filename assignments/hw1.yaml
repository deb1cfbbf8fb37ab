# yaml-language-server: $schema=../docs/spec.schema.json
format: 1
title: "Homework 1: regular languages"
alphabet: [a, b]
dialect: textbook
credit: {mode: partial, round: 0.5}

problems:
  - id: q1
    prompt: Give a regex for the words with an odd number of a's.
    points: 5
    answer: regex
    reference: {regex: "b*a(b+ab*a)*"}
    also: [{count: {symbol: a, modulo: 2, remainder: 1}}]
    accept: [a, bab]
    reject: ["", aa]

  - id: q2
    prompt: Give a minimal DFA for the words that contain aba.
    points: 5
    answer: dfa
    require: {minimal: true}
    reference: {contains: aba}

  - id: q3
    prompt: Give an NFA of at most four states for the words whose third symbol from the end is a.
    points: 4
    answer: nfa
    require: {max_states: 4}
    reference:
      machine:
        start: p
        accept: [s]
        transitions:
          p: {a: [p, q], b: p}
          q: {a: r, b: r}
          r: {a: s, b: s}

  - id: q4
    prompt: Describe, in any notation, the words with an even number of a's and no bb.
    points: 6
    reference:
      intersection:
        - count: {symbol: a, modulo: 2}
        - complement: {contains: bb}
    accept: ["", abab]
    reject: [aabb]
