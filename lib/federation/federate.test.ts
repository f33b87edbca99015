import { expect, test } from "vitest";
import { layOutGraph } from "@/components/federation/graph-layout";
import { chunk, codeOf, codesOf, reportOf } from "@/test/support/fixtures";
import type { FederationApp, SharedUse } from "../report/federation-app";
import { checkRelease } from "./check-release";
import { compareFederations } from "./compare";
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
  expect(severities({ isCertain: false, version: null })).toEqual(["info not-checked"]);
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
  expect(
    [true, false, null].map((eager) => pair(host(eager), { ownCopies: [] }).findings.map(({ severity }) => severity)),
  ).toEqual([[], ["error"], ["info"]]);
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

test("a manifest alone opens, and says what it cannot tell", async () => {
  expect((await reportOf({ "mf-manifest.json": manifest })).federation).toMatchObject({
    shared: [{ version: null, singleton: true, isCertain: false }],
    remotes: [{ name: "pay", entry: "http://localhost:1/mf-manifest.json", modules: [], areModulesCertain: false }],
    gaps: [expect.stringContaining("only its manifest was read")],
  });
});

test("the options that Metro generates correct its manifest", async () => {
  const code = `var s={react:{version:"19.1.0",shareConfig:{singleton:!1,eager:!0,requiredVersion:"^19.1.0"}}},n="mini";
    var e={"./Badge":function(){return r(5)}},t="loaded-first";globalThis.__FEDERATION__={};
    (0,r(1).init)({name:n,remotes:[{name:"pay",entry:"http://localhost:1/mf-manifest.json"}],shared:s,shareStrategy:t});
    function get(m){throw Error(m+" does not exist in container.")}r(2).loadRemoteToRegistry("pay/Pay");action("pay/done");`;
  const report = await reportOf({
    "mf-manifest.json": manifest,
    "mini.bundle": code,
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
    ...chunk("a.js", ["a.js", codeOf(50)]),
  });
  expect([report.federation, codesOf(report)]).toEqual([undefined, []]);
});

test.each(["version-first", "webpack", "first-match", "same-version", "host-first"] as const)(
  "under the rule %s, ten times the remotes and packages take ten times the work",
  (rule) => {
    const readsFor = (remoteCount: number, packageCount: number) => {
      let reads = 0;
      const counted = <Fact extends object>(fact: Fact) =>
        new Proxy(fact, {
          get(target, key) {
            reads++;
            return Reflect.get(target, key);
          },
        });
      const shared = () =>
        Array.from({ length: packageCount }, (_, at) => counted(share("1.0.0", "^1.0.0", { name: `kit${at}` })));
      const names = Array.from({ length: remoteCount }, (_, at) => `remote${at}`);
      const host = app("shell", Object.fromEntries(names.map((name) => [name, ["Pay"]])), [], {
        rule,
        shared: shared(),
      });
      const remotes = names.map((name) => counted(app(name, {}, ["Pay"], { rule, shared: shared() })));
      const { resolutions } = federate([{ ...host, remotes: host.remotes.map(counted) }, ...remotes]);
      expect(resolutions).toHaveLength((remoteCount + 1) * packageCount);
      return reads;
    };
    expect(readsFor(100, 2) / readsFor(10, 2)).toBeLessThan(11);
    expect(readsFor(2, 100) / readsFor(2, 10)).toBeLessThan(11);
  },
);
