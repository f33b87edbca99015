import { expect, test } from "vitest";
import type { RemoteUse } from "../report/federation-app";
import { checkRelease } from "./check-release";
import { federate } from "./federate";
import { checkMappings, parseMapping } from "./mappings";
import { labelOfFolder } from "./names";
import type { PlacedApp } from "./types";

const app = (name: string, more: Partial<PlacedApp> = {}): PlacedApp => ({
  name,
  rule: "webpack",
  isNative: false,
  exposes: [{ name: "Panel", files: [], bytes: 0, gzip: 0, exports: ["mount"] }],
  container: { file: "remoteEntry.js", format: "module" },
  remotes: [],
  shared: [],
  packages: [],
  ...more,
});
const hostOf = (use: Partial<RemoteUse>) =>
  app("shell", {
    exposes: [],
    remotes: [{ alias: "x", name: "x", entry: null, modules: ["Panel"], areModulesCertain: true, ...use }],
  });
const nameless = (entry: string) => hostOf({ alias: entry, name: entry, entry, isNameless: true });
const linkOf = (apps: PlacedApp[], ...mappings: string[]) => {
  const [{ app: to, linkedBy }] = federate(apps, mappings.map(parseMapping)).apps[0].remotes;
  return to && `${to} by ${linkedBy}`;
};

test("a remote is linked by the surest evidence that there is", () => {
  const others = [app("pay"), app("my_cart", { label: "basket", manifestPublicPath: "https://cdn.test/v7/" })];
  expect([
    linkOf([hostOf({ name: "pay", alias: "my_cart" }), ...others]),
    linkOf([hostOf({ alias: "my-cart" }), ...others]),
    linkOf([nameless("https://cdn.test/v7/entry.js"), ...others]),
    linkOf([nameless("https://basket.shop.test/entry.js"), ...others]),
    linkOf([nameless("https://cdn.test/apps/pay/entry.js"), ...others]),
    linkOf([nameless("http://localhost:3001/remoteEntry.js"), others[0]]),
    linkOf([hostOf({ name: "pay" }), ...others], "pay=basket"),
    linkOf([hostOf({ name: "reviews" }), others[0]]),
  ]).toEqual([
    "pay by name",
    "my_cart by alias",
    "my_cart by address",
    "my_cart by address",
    "pay by address",
    "pay by exposes",
    "my_cart by hand",
    undefined,
  ]);
});

test("where two apps fit, neither is chosen, and all three are named", () => {
  const { findings } = federate([nameless("http://localhost:3001/remoteEntry.js"), app("pay"), app("cart")]);
  expect(findings.map(({ code, severity, app }) => `${severity} ${code} ${app}`)).toEqual([
    "warning missing-remote shell",
    "warning unlinked-app pay",
    "warning unlinked-app cart",
  ]);
  expect(findings[0].message).toContain("could be pay or cart");
});

test("a mapping can add a remote that the code does not show, and a misspelt one is refused", () => {
  const apps = [app("shell", { exposes: [] }), app("pay")];
  expect(federate(apps, [parseMapping("shell:p=pay")])).toMatchObject({
    hosts: ["shell"],
    findings: [{ code: "not-checked", severity: "info" }],
  });
  expect(() => checkMappings([parseMapping("shell:p=pai")], apps)).toThrow("no app pai, only shell and pay");
  expect(() => checkMappings([parseMapping("p=pay")], apps)).toThrow("No app has a remote p");
  expect(() => parseMapping("pay")).toThrow("REMOTE=APP");
  expect(parseMapping("https://a.test/e.js?v=2=pay")).toEqual({ remote: "https://a.test/e.js?v=2", app: "pay" });
});

test("apps without names of their own go by their folders", () => {
  const apps = ["apps/shop/dist", "C:\\apps\\admin\\build\\", "blog.tar.gz"].map((folder) =>
    app("host", { nameFrom: "none", exposes: [], label: labelOfFolder(folder) }),
  );
  expect(federate(apps).hosts).toEqual(["shop", "admin", "blog"]);
  expect(() => federate([app("pay"), app("pay")])).toThrow("both the container pay");
});

test("a release is told of an export that it removes, and that nothing loads it", () => {
  const shell = hostOf({ name: "pay", imports: [{ module: "Panel", isCertain: true, names: [{ name: "mount" }] }] });
  const renamed = app("pay", { exposes: [{ ...app("").exposes[0], exports: ["render"] }] });
  expect(checkRelease(renamed, [app("pay"), shell], "production")).toMatchObject([
    {
      code: "missing-export",
      message: expect.stringContaining("removes the export mount of ./Panel, which shell uses"),
    },
  ]);
  expect(checkRelease(app("cart"), [app("pay"), shell], "production")).toMatchObject([
    { code: "unlinked-app", severity: "info" },
  ]);
});

test.each([
  ["/", "https://pay.test/remoteEntry.js", "error"],
  ["", "https://pay.test/remoteEntry.js", "error"],
  ["/", "/pay/remoteEntry.js", "error"],
  ["/pay/", "https://cdn.test/pay/remoteEntry.js", "warning"],
  ["/pay/", "/pay/remoteEntry.js", undefined],
  ["https://cdn.test/", "https://pay.test/remoteEntry.js", undefined],
])("the public path %j of a remote at %s", (value, entry, severity) => {
  const pay = app("pay", {
    container: { file: "remoteEntry.js", format: "script", publicPath: { value, relativeTo: "page" } },
  });
  expect(federate([hostOf({ name: "pay", entry }), pay]).findings[0]?.severity).toBe(severity);
});
