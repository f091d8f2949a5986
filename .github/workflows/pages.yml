name: Pages

# In a fork, choose Settings > Pages > Source: GitHub Actions, and run this from the Actions tab.
on:
  workflow_dispatch:
    inputs:
      folder:
        description: The folder of lessons
        default: notebooks
      student:
        description: Leave out the solutions
        type: boolean
        default: false

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install -c constraints.txt ".[lite]"
      - run: wavelab export lite --from "$FOLDER" --out wavelab-lite ${STUDENT:+--student}
        env:
          FOLDER: ${{ inputs.folder }}
          STUDENT: ${{ inputs.student && 'yes' || '' }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: wavelab-lite
      - id: deploy
        uses: actions/deploy-pages@v4
