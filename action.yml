name: Chunkscope
description: Upload a build to your Chunkscope server, check its budgets, and say what changed.
inputs:
  build: { description: The bundler's output folder., required: true }
  url: { description: The server's address., required: true }
  project: { description: The project's name., required: true }
  token: { description: An upload token., required: true }
  label: { description: "Tells apart builds of one commit, such as ios and android." }
  release: { description: A version name. It marks the build as a release. }
  environment: { description: An environment to point at the build if it passes. }
  comment: { description: Whether to keep the summary in a comment on the pull request., default: "false" }
  github-token: { description: For the comment., default: "${{ github.token }}" }
runs:
  using: composite
  steps:
    - name: Get the command
      shell: bash
      env:
        URL: ${{ inputs.url }}
      # A server of an earlier version hands out none, so the same tarball is then packed from this repository.
      run: |
        folder="$RUNNER_TEMP/chunkscope"
        rm -rf "$folder" && mkdir -p "$folder" && cd "$folder"
        if ! curl --fail --silent --show-error --retry 18 --retry-delay 10 --retry-connrefused --output cli.tgz --url "${URL%/}/cli.tgz" || ! gzip --test cli.tgz; then
          (cd "$GITHUB_ACTION_PATH" && npm ci --ignore-scripts --include=dev --no-audit --no-fund && npm run pack:light -- "$folder/cli.tgz")
        fi
        tar -xzf cli.tgz
    - name: Upload
      shell: bash
      # Inputs go through the environment, so that none is ever read as script.
      env:
        BUILD: ${{ inputs.build }}
        URL: ${{ inputs.url }}
        PROJECT: ${{ inputs.project }}
        LABEL: ${{ inputs.label }}
        RELEASE: ${{ inputs.release }}
        ENVIRONMENT: ${{ inputs.environment }}
        COMMENT: ${{ inputs.comment }}
        CHUNKSCOPE_TOKEN: ${{ inputs.token }}
        GITHUB_TOKEN: ${{ inputs.github-token }}
      run: |
        flags=(--url="$URL" --project="$PROJECT" ${LABEL:+"--label=$LABEL"} ${RELEASE:+"--release=$RELEASE"} ${ENVIRONMENT:+"--environment=$ENVIRONMENT"})
        if [[ $COMMENT == true ]]; then flags+=(--comment); fi
        node "$RUNNER_TEMP/chunkscope/package/bin/chunkscope.mjs" upload "${flags[@]}" -- "$BUILD"
