import { expect, test } from "vitest";
import { reportOf } from "@/test/support/fixtures";
import { siteOf } from "@/test/support/two-targets";
import { reportOfStack } from "./target-of-stack";

const DEBUG_ID = "85314830-023f-4cf1-a267-535f4e37bb17";
const site = { ...siteOf(), "server/job.js": `run();\n//# debugId=${DEBUG_ID}\n`, "browser/index.js": "i();" };
const at = (...files: string[]) => files.map((file) => `    at f (${file}:1:1)`).join("\n");

test.each([
  ["a URL with a name that both have", at("https://example.test/main.js?v=2"), "browser"],
  ["a path with the folder", at("file:///srv/app/server/main.js"), "server"],
  ["a Windows path", at("C:\\app\\server\\main.js"), "server"],
  ["a name that only one has", at("/var/task/render.js"), "server"],
  [
    "packages among the frames",
    at("/app/server/main.js", "/node_modules/a/index.js", "/node_modules/b/index.js"),
    "server",
  ],
  ["a debug id", `${at("main.js")}\ndebug id ${DEBUG_ID}`, "server"],
  ["only the target's name", at("index.server.bundle"), "server"],
  ["nothing of the build", at("other.js"), "browser"],
  ["Metro's frames", [{ file: "/srv/server/render.js", lineNumber: 1, column: 0 }], "server"],
])("a stack with %s", async (_, stack, expected) => {
  const found = await reportOfStack(stack, await reportOf(site), (target) => reportOf(site, { target }));
  expect(found.target).toBe(expected);
});

test("no other target is analysed for a stack that is plainly of the first", async () => {
  const first = await reportOf(site);
  expect(await reportOfStack(at("/index.js"), first, () => Promise.reject(new Error("analysed")))).toBe(first);
});

test("a device's crash finds its platform by its signs, or else by how it fits", async () => {
  const first = { ...(await reportOf(site)), target: "android", targets: [{ name: "android" }, { name: "ios" }] };
  const targetOf = async (stack: string, fitting?: string) => {
    const fitIn = async ({ target }: { target: string }) => (target === fitting ? "exact" : "mismatch");
    return (await reportOfStack(stack, first, async (target) => ({ ...first, target }), fitIn)).target;
  };
  expect(await targetOf("at f (app:///main.jsbundle:1:9)")).toBe("ios");
  expect(await targetOf("RCTFatalException: Error: no, stack:\nf@1:9")).toBe("ios");
  expect(await targetOf("com.facebook.react.common.JavascriptException: no, stack:\nf@1:9", "ios")).toBe("android");
  expect(await targetOf("f@1:9", "ios")).toBe("ios");
});
