#!/usr/bin/env bash
# The binary is static, so there is nothing to install.
set -eu
for program in "$(dirname "$0")/nerode" /autograder/source/nerode; do
  if [ -f "$program" ]; then chmod +x "$program"; fi
done
