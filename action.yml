name: kincheck
description: Lint kinematic couplings, annotate the changed files, and write a job summary
inputs:
  paths:
    description: Designs, tables and folders, one a line
    default: .
  fail-on:
    description: error, warning, skipped or none
    default: error
  baseline:
    description: A baseline file, so that only new or worse findings fail
    default: ""
  sarif:
    description: Where to write a SARIF file for code scanning
    default: ""
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        update-environment: false
    - name: Install kincheck
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/kincheck"
        "$RUNNER_TEMP/kincheck/bin/pip" install --quiet "$GITHUB_ACTION_PATH"
    - name: Lint
      shell: bash
      # Inputs come through the environment, so that the shell never reads them as code.
      env:
        PATHS: ${{ inputs.paths }}
        FAIL_ON: ${{ inputs.fail-on }}
        BASELINE: ${{ inputs.baseline }}
        SARIF: ${{ inputs.sarif }}
      run: |
        summary="$RUNNER_TEMP/kincheck.md"
        : > "$summary"
        args=(--format github --fail-on "$FAIL_ON" --report "markdown:$summary")
        if [ -n "$BASELINE" ]; then args+=(--baseline "$BASELINE"); fi
        if [ -n "$SARIF" ]; then args+=(--report "sarif:$SARIF"); fi
        args+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<< "$PATHS"
        status=0
        "$RUNNER_TEMP/kincheck/bin/kincheck" lint "${args[@]}" || status=$?
        cat "$summary" >> "$GITHUB_STEP_SUMMARY"
        exit "$status"
