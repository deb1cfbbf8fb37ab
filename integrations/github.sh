#!/usr/bin/env bash
# The step of action.yml. It uses the `nerode` on the PATH, or else builds the action's own.
set -euo pipefail

if ! command -v nerode >/dev/null; then
  tools=${RUNNER_TEMP:-$(mktemp -d)}/nerode
  # Outside the student's checkout, so that no Cargo settings of theirs apply.
  (cd "$(dirname "$0")/.." && cargo install --quiet --locked --path . --root "$tools")
  PATH=$tools/bin:$PATH
fi
exec nerode check --format github -- "$SPEC" "${ANSWERS:-.}"
