import { expect, test } from "vitest";
import { layOutGraph } from "@/components/federation/graph-layout";
import { chunk, codeOf, codesOf, reportOf } from "@/test/support/fixtures";
import type { FederationApp, SharedUse } from "../report/federation-app";
import { checkRelease, compareFederations } from "./compare";
import { federate } from "./federate";

const NO_SIZE = { bytes: 0, gzip: 0 };
const share = (version: string | null, requiredVersion: string, more: Partial<SharedUse> = {}): SharedUse => ({
  name: "react",
  scope: "default",
  version,
  requiredVersion,
  singleton: true,
  eager: false,
  strictVersion: false,
  hasFallback: true,
  isCertain: true,
  bytes: 1000,
  gzip: 400,
  ...more,
});
const app = (
  name: string,
  uses: Record<string, string[]>,
  exposes: string[],
  more: Partial<FederationApp> = {},
): FederationApp => ({
  name,
  rule: "version-first",
  isNative: false,
  exposes: exposes.map((expose) => ({ name: expose, files: [], ...NO_SIZE })),
  remotes: Object.entries(uses).map(([remote, modules]) => ({
    alias: remote,
    name: remote,
    entry: null,
    modules,
    areModulesCertain: true,
  })),
  shared: [],
  packages: [],
  ...more,
});
const pair = (host: Partial<FederationApp>, remote: Partial<FederationApp>) =>
  federate([app("shell", { pay: ["Pay"] }, [], host), app("pay", {}, ["Pay"], remote)]);

test("links: a missing remote, a missing expose and an unused one", () => {
  const { findings } = federate([
    app("shell", { pay: ["Pay", "Coupon"], reviews: [] }, []),
    app("pay", {}, ["Pay", "Old"]),
  ]);
  expect(findings.map(({ code, severity }) => `${severity} ${code}`)).toEqual([
    "error missing-expose",
    "warning missing-remote",
    "info unused-expose",
  ]);
});

test("a conflict is an error, a warning if only a manifest speaks, and unknown if a version is", () => {
  const severities = (more: Partial<SharedUse>) =>
    pair({ shared: [share("19.0.0", "^19")] }, { shared: [share("18.3.1", "^18", more)] }).findings.map(
      ({ code, severity }) => `${severity} ${code}`,
    );
  expect(severities({})).toEqual(["error singleton-conflict"]);
  expect(severities({ singleton: false })).toEqual(["error singleton-conflict"]);
  expect(severities({ strictVersion: true })).toEqual(["error strict-version", "error singleton-conflict"]);
  expect(severities({ isCertain: false })).toEqual(["warning singleton-conflict"]);
  expect(severities({ isCertain: false, version: null })).toEqual([]);
  expect(severities({ scope: "legacy", singleton: false, requiredVersion: "*", version: "19.0.0" })).toEqual([]);
});

test("sharing saves the copies that are not loaded, and what is not shared is priced", () => {
  const lodash = (bytes: number) => [{ name: "lodash", bytes, gzip: 1, exposed: { bytes, gzip: 1 } }];
  const graph = pair(
    { shared: [share("19.0.0", "^19")], packages: lodash(9000) },
    { shared: [share("19.1.0", "^19")], packages: lodash(7000) },
  );
  expect(graph.sharing).toMatchObject([{ package: "react", saved: { bytes: 1000 }, fallbacks: { bytes: 1000 } }]);
  expect(graph.findings).toMatchObject([{ code: "unshared-duplicate", package: "lodash", cost: { bytes: 7000 } }]);
});

test("a React Native host must share react and react-native eagerly", () => {
  const host = (eager: boolean | null) => ({
    isNative: true,
    shared: ["react", "react-native"].map((name) => share("1.0.0", "*", { name, eager })),
  });
  expect([true, false, null].map((eager) => pair(host(eager), {}).findings.map(({ severity }) => severity))).toEqual([
    [],
    ["error"],
    ["info"],
  ]);
});

test("a release is told only what it would newly break, in the words of the environment", () => {
  const live = [
    app("pay", {}, ["Pay"], { shared: [share("18.3.1", "^18")] }),
    app("shell", { pay: ["Pay"], gone: [] }, [], { shared: [share("18.3.1", "^18")] }),
  ];
  const next = app("pay", {}, ["Checkout"], { shared: [share(null, "^19", { hasFallback: false })] });
  expect(checkRelease(next, live, "production").map(({ message }) => message.split(/(?<=\.) /)[0])).toEqual([
    "This build removes ./Pay, which shell uses in production.",
    "This build needs react ^19, production has 18.3.1.",
  ]);
  expect(
    compareFederations(federate(live), federate([next, live[1]]))
      .filter(({ kind }) => kind === "expose")
      .map(({ status, subject }) => `${status} ${subject}`),
  ).toEqual(["removed pay/Pay", "added pay/Checkout"]);
});

test("fifty apps with cycles are laid out without overlap", () => {
  const apps = Array.from({ length: 50 }, (_, index) =>
    app(
      `app${index}`,
      Object.fromEntries(
        [index * 3 + 1, index * 3 + 2, index * 3 + 3]
          .map((to) => [`app${to % 50}`, ["Main"]])
          .slice(0, index < 17 ? 3 : Number(index % 9 === 0)),
      ),
      ["Main"],
    ),
  );
  const { nodes, edges } = layOutGraph(federate(apps));
  expect(
    nodes.filter((a) => nodes.some((b) => a !== b && Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < a.height)),
  ).toEqual([]);
  expect([nodes.length, edges.every(({ points }) => points.length > 1)]).toEqual([50, true]);
});

const manifest = {
  name: "mini",
  metaData: { getPublicPath: "throw new Error()" },
  exposes: [{ name: "Badge", assets: { js: { sync: ["./src/Badge.tsx"] } } }],
  shared: [{ name: "react", version: "^19.0.0", requiredVersion: "^19.0.0", singleton: true }],
  remotes: [
    { federationContainerName: "pay@http://localhost:1/mf-manifest.json", moduleName: "pay", alias: "pay", entry: "*" },
  ],
};

test("a manifest alone opens, and built code corrects it", async () => {
  expect((await reportOf({ "mf-manifest.json": manifest })).federation?.shared).toMatchObject([
    { version: null, singleton: true, isCertain: false },
  ]);
  const code = 'load("pay/Pay");m={shareKey:"react",requiredVersion:"^19.1.0",singleton:!1,eager:!0};s="loaded-first";';
  const report = await reportOf({
    "mf-manifest.json": manifest,
    ...chunk("mini.bundle", ["a.js", code]),
    ...chunk("exposed/Badge.bundle", ["b.js", codeOf(50)]),
    "package.json": { "zephyr:dependencies": { pay: "zephyr:pay.shop.acme@^2" } },
  });
  expect(report.federation).toMatchObject({
    rule: "loaded-first",
    exposes: [{ name: "Badge", files: ["exposed/Badge.bundle"] }],
    remotes: [{ name: "pay", modules: ["Pay"], areModulesCertain: false, selector: "^2" }],
    shared: [{ singleton: false, eager: true, requiredVersion: "^19.1.0", isCertain: true }],
  });
});

test("another tool's file of the same name is no federation", async () => {
  const report = await reportOf({
    "mf-manifest.json": { routes: ["/"] },
    "a.js": "a();",
    "a.js.map": { version: 3, sources: [], mappings: "" },
  });
  expect([report.federation, codesOf(report)]).toEqual([undefined, []]);
});
