/** `--no` keeps npx to the Deckle that the site's package.json names. */
const PUBLISH = "npm ci && npx --no deckle publish";

const actions = (runner: string): string => `name: Publish
on:
  push:
    branches: [main]
concurrency: publish
jobs:
  publish:
    runs-on: ${runner}
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: recursive
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: ${PUBLISH}
        env:
          DECKLE_URL: \${{ vars.DECKLE_URL }}
          DECKLE_TOKEN: \${{ secrets.DECKLE_TOKEN }}
`;

const GITLAB = `publish:
  image: node:24
  resource_group: publish
  variables:
    GIT_SUBMODULE_STRATEGY: recursive
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - ${PUBLISH}
`;

/** For each git host, a workflow that publishes on every push. */
export const WORKFLOWS = new Map([
  ["github", { file: ".github/workflows/publish.yml", text: actions("ubuntu-latest") }],
  ["gitlab", { file: ".gitlab-ci.yml", text: GITLAB }],
  ["forgejo", { file: ".forgejo/workflows/publish.yml", text: actions("docker") }],
  ["gitea", { file: ".gitea/workflows/publish.yml", text: actions("ubuntu-latest") }],
]);
