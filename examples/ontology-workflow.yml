# A GitHub Actions workflow for a repository that holds an ontology. Copy it to .github/workflows/ontology.yml,
# and set the three values under "env".
#
# On a pull request, it posts what changed as a comment, and fails if a term was removed or renamed.
# On a release, it adds the release to the archive, and publishes the explorer on GitHub Pages.
# For that, choose "GitHub Actions" as the source in the Pages settings, and let tags deploy to the
# github-pages environment.
name: Ontology

on:
  pull_request:
  release:
    types: [published]

env:
  # The file or folder with the RDF.
  ONTOLOGY: ontology.ttl
  # The namespace of your own terms. Those that you only import may come and go.
  NAMESPACE: http://example.org/ontology#
  # Where npm finds vrdf: its git URL, or the path of its packed file in your repository.
  VRDF_PACKAGE: ./tools/vrdf-0.3.0.tgz

permissions:
  contents: read

jobs:
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    env:
      BASE: ${{ github.event.pull_request.base.sha }}
      HEAD: ${{ github.event.pull_request.head.sha }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Install vrdf
        run: npm install --global "$VRDF_PACKAGE"
      # A comment may have 65,536 characters.
      - name: Write the notes
        run: |
          vrdf diff --git . "$ONTOLOGY" --from "$BASE" --to "$HEAD" --since-fork \
            --format markdown --max-size 60K > "$RUNNER_TEMP/notes.md"
          cat "$RUNNER_TEMP/notes.md" >> "$GITHUB_STEP_SUMMARY"
      # A pull request from a fork may not comment. Its notes are in the summary of the job.
      - name: Post them
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --body-file "$RUNNER_TEMP/notes.md" --edit-last --create-if-none
      - name: Check that no term is lost
        run: |
          vrdf diff --git . "$ONTOLOGY" --from "$BASE" --to "$HEAD" --since-fork \
            --only "$NAMESPACE" --fail-on removed,renamed > /dev/null

  publish:
    if: github.event_name == 'release'
    runs-on: ubuntu-latest
    concurrency: publish
    permissions:
      contents: read
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Install vrdf
        run: npm install --global "$VRDF_PACKAGE"
      - id: pages
        uses: actions/configure-pages@v5
      # The published site keeps the archive between releases. Without one, it is built from all tags.
      - name: Add the release to the archive
        env:
          SITE: ${{ steps.pages.outputs.base_url }}
        run: |
          archive="$RUNNER_TEMP/history.vrdf"
          if curl --fail --silent --location --output "$archive" "$SITE/archive.vrdf"; then
            vrdf append "$archive" --git . "$ONTOLOGY"
          else
            vrdf build --git . "$ONTOLOGY" --only-tags -o "$archive" --force
          fi
          vrdf publish "$archive" -o "$RUNNER_TEMP/site"
      - uses: actions/upload-pages-artifact@v3
        with:
          path: ${{ runner.temp }}/site
      - uses: actions/deploy-pages@v4
