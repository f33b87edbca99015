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
    - name: Build the command line
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --ignore-scripts --include=dev --no-audit --no-fund && npx tsx scripts/build.ts --command-line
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
        node "$GITHUB_ACTION_PATH/bin/chunkscope.mjs" upload "${flags[@]}" -- "$BUILD"
