import { expect, test } from "vitest";
import { plainFiles, routesOf, under } from "@/test/support/routes";

test("a route loads the layouts that its path starts with, and its groups are no part of its name", async () => {
  const paths = { home: "/", teams: "/teams", all: "/teams/", team: "/teams/:team", games: "/(season)/games" };
  const table = Object.entries(paths).map(([src, path]) => `{page:!0,$component:{src:"${src}"},path:"${path}"}`);
  const chunks = Object.keys(paths).map((src) => [
    src,
    { file: `assets/${src}.js`, isEntry: true, css: src === "teams" ? ["assets/teams.css"] : [] },
  ]);
  const output = under("public/_build", {
    ".vite/manifest.json": {
      "virtual:$vinxi/handler/client": { file: "assets/client.js", isEntry: true },
      ...Object.fromEntries(chunks),
    },
    "assets/client.js": `const routes=[${table}];`,
    ...plainFiles("assets/teams.css", ...Object.keys(paths).map((src) => `assets/${src}.js`)),
  });
  expect(await routesOf(output)).toEqual({
    "/": "client.js home.js",
    "/teams": "all.js client.js teams.css teams.js",
    "/teams/:team": "client.js team.js teams.css teams.js",
    "/games": "client.js games.js",
  });
});
