#!/usr/bin/env bash
# Times Nerode beside the fastest peer for each row, on the same inputs, one after another.
#
# Usage: peers.sh DRIVERS CORPUS, where DRIVERS has the peers' drivers and workloads.py.
# Needs libfoma-dev, libfst-dev, and a $PYTHON that has libmata.
set -euo pipefail
drivers=$(realpath "$1")
NERODE_CORPUS=$(realpath "$2")
NERODE_WORKLOADS=$(mktemp -d)
export NERODE_CORPUS NERODE_WORKLOADS
trap 'rm -r "$NERODE_WORKLOADS"' EXIT
python=${PYTHON:-python3}
work=$NERODE_WORKLOADS
cd "$(dirname "$0")/.."

"$python" "$drivers/workloads.py" "$work"
g++ -O2 -std=c++17 "$drivers/foma_time.cc" -lfoma -lz -o "$work/foma"
g++ -O2 -std=c++17 "$drivers/openfst_time.cc" -lfst -ldl -o "$work/openfst"
cargo bench --quiet --no-run --bench engine

row() {
  cargo bench --quiet --bench engine -- "$1"
  shift
  /usr/bin/time -f '  peer peak %M KB' "$@"
}
row A "$work/openfst" classroom "$work/classroom.tsv"
row B "$work/foma" detmin "$work/nth-20.mata"
row B-equiv "$python" "$drivers/mata_time.py" equiv "$work/nth-40.mata" "$work/nth-40-lookahead.mata"
# foma keeps unreachable states, so they are taken out for it, untimed.
awk 'NR == FNR { if (NF == 3 && !/^%/) next_of[$1] = next_of[$1] " " $3; next }
     /^%Initial/ { queue[count++] = $2; seen[$2]
                   for (at = 0; at < count; at++) for (n = split(next_of[queue[at]], to); n; n--)
                     if (!(to[n] in seen)) { seen[to[n]]; queue[count++] = to[n] } }
     /^%Final/ { printf "%%Final"; for (n = 2; n <= NF; n++) if ($n in seen) printf " %s", $n; print ""; next }
     /^[@%]/ || $1 in seen' "$work/random-dfa.mata" "$work/random-dfa.mata" >"$work/trimmed.mata"
row C "$work/foma" minimize "$work/trimmed.mata"

cargo bench --quiet --bench engine -- D
tail -n +2 "$NERODE_CORPUS/nfa/expected.tsv" | while IFS=$'\t' read -r left right _; do
  "$python" "$drivers/mata_time.py" equiv "$NERODE_CORPUS/nfa/$left" "$NERODE_CORPUS/nfa/$right"
done | awk -F'[:,]' '{ parsing += $4; deciding += $6 } END { print "Mata", deciding, "s, and", parsing, "s parsing" }'
