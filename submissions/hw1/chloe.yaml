q1: b*a(b + ab*a)*
q2:
  start: none
  accept: [done]
  transitions:
    none: {a: A, b: none}
    A: {a: A, b: AB}
    AB: {a: done, b: none}
q3: (a+b)*a(a+b)(a+b)
q4: (b+ε)(a(b+ε)a(b+ε))*
