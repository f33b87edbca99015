import { expect, test } from "vitest";
import { reportOf } from "@/test/support/fixtures";
import { plainFiles, routesOf, targetsOf, under } from "@/test/support/routes";

const assets = under("res", {
  "One.js": 'import"./react.js"',
  "Two.js": 'import"./preact.js"',
  "react-client.js": 'import"./react.js";a()',
  "preact-client.js": 'import"./preact.js";a()',
  ...plainFiles("react.js", "preact.js", "menu.js", "site.css"),
});
const island = (directive: string) =>
  `<astro-island client=${directive} component-url=/shop/res/One.js renderer-url=/shop/res/react-client.js></astro-island>`;

test("islands that hydrate by themselves load at start, and the others later", async () => {
  const pages = Object.fromEntries(
    ["load", "idle", "only", "visible", "media"].map((name) => [`${name}/index.html`, island(name)]),
  );
  const files = "One.js react-client.js react.js";
  expect(await routesOf({ ...assets, ...pages })).toEqual({
    "/load": files,
    "/idle": files,
    "/only": files,
    "/visible": "",
    "/media": "",
  });
  const { entries } = await reportOf({ ...assets, ...pages });
  expect(entries.find(({ name }) => name === "/visible")?.asyncFiles).toHaveLength(3);
});

test("a page that is rendered on demand has the islands of its code and its layout's, each with its own renderer", async () => {
  const render = (name: string, directive: string) =>
    `render({ "client:${directive}": true, "client:component-hydration": "${directive}", "client:component-path": "/app/${name}.jsx" });`;
  const manifest = {
    routes: [
      {
        styles: [{ type: "external", src: "/shop/res/site.css" }],
        routeData: { route: "/trips/[city]", type: "page", component: "city.astro" },
      },
    ],
    entryModules: {
      "/app/One.jsx": "res/One.js",
      "/app/Two.jsx": "res/Two.js",
      "@astrojs/react/client.js": "res/react-client.js",
      "@astrojs/preact/client.js": "res/preact-client.js",
      "/app/Layout.astro?astro&type=script&index=0&lang.ts": "res/menu.js",
    },
  };
  const output = {
    ...under("client", { ...assets, "about/index.html": island("load") }),
    ...under("server", {
      "entry.mjs": `import "./manifest_A1.mjs"; const p = () => import("./city.mjs"); const pageMap = new Map([["city.astro", p]]);`,
      "manifest_A1.mjs": `export const manifest = deserialize(${JSON.stringify(manifest)});`,
      "about.mjs": "// Contents removed by Astro as it's used for prerendering only",
      "city.mjs": `import "./layout.mjs"; ${render("One", "visible")}`,
      "layout.mjs": `${render("Two", "idle")} renderScript("/app/Layout.astro?astro&type=script&index=0&lang.ts");`,
    }),
  };
  expect((await reportOf(output, { target: "server" })).files).toHaveLength(4);
  expect(await targetsOf(output)).toEqual({ browser: ["client"], server: ["server"] });
  expect(await routesOf(output)).toEqual({
    "/about": "One.js react-client.js react.js",
    "/trips/[city]": "Two.js menu.js preact-client.js preact.js site.css",
  });
  expect(await routesOf(output, "server")).toEqual({
    "/trips/[city]": "city.mjs entry.mjs layout.mjs manifest_A1.mjs",
  });
});
