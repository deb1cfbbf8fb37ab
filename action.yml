name: Nerode
description: Checks the regexes and automata in a repository against an assignment
inputs:
  spec:
    description: The assignment. In a student's repository, use a sealed one.
    required: true
  answers:
    description: The file or folder with the answers
    default: .
outputs:
  score:
    description: The points earned. Empty while an answer is undecided.
    value: ${{ steps.check.outputs.score }}
  max-score:
    description: The points possible
    value: ${{ steps.check.outputs.max-score }}
  passed:
    description: Whether every answer is correct
    value: ${{ steps.check.outputs.passed }}
runs:
  using: composite
  steps:
    - id: check
      shell: bash
      env:
        SPEC: ${{ inputs.spec }}
        ANSWERS: ${{ inputs.answers }}
      run: bash "$GITHUB_ACTION_PATH/integrations/github.sh"
