# Copy this to .gitlab-ci.yml, and set NERODE_GIT in the group's variables to the address of Nerode's repository.
nerode:
  image: rust:1
  variables:
    SPEC: hw1.sealed.yaml
    ANSWERS: .
  cache:
    key: nerode
    paths: [.nerode]
  before_script:
    - export PATH="$PWD/.nerode/bin:$PATH"
    - command -v nerode || cargo install --locked --root .nerode --git "$NERODE_GIT" nerode
  script:
    - report=$(nerode check --format junit -- "$SPEC" "$ANSWERS") || true
    - nerode check -- "$SPEC" "$ANSWERS" && status=0 || status=$?
    - printf '%s\n' "$report" > nerode.xml
    - exit "$status"
  artifacts:
    when: always
    reports:
      junit: nerode.xml
