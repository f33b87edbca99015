import vm from "node:vm";
import { decodedMappings, eachMapping, encodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import { beforeAll, describe, expect, test } from "vitest";
import type { BytecodeText } from "@/lib/binaries/hermes/bytecode-text";
import { symbolicate } from "@/lib/symbolicate/symbolicate";
import { type Contents, readerOf } from "./support/fixtures";
import { APP, buildWithMetro, canRunHermes, compileWithHermes, metroApp } from "./support/metro";
import { build, BUNDLE, framesOf, own } from "./support/native";

const resolve = async (contents: Contents, stack: string) => {
  const { frames, warnings } = await symbolicate(await readerOf(contents), stack);
  const summaries = frames.map(({ source, functionName, line }) => source && `${functionName} ${own(source)}:${line}`);
  return [...summaries, ...warnings.map(({ code }) => code)];
};

async function compile(files: Record<string, string> = {}, entry = "index.js") {
  const folder = await buildWithMetro(metroApp(files), { entry, minify: false });
  const { bytecode, composed } = compileWithHermes("hermes-compiler-98", `${folder}/${BUNDLE}`);
  const addressOf = (file: string, line: number) => {
    let address = 0;
    eachMapping(new TraceMap(composed), ({ source, originalLine, generatedColumn }) => {
      if (source?.endsWith(file) && originalLine === line) address = generatedColumn;
    });
    return address;
  };
  return { as: (path: string, map = composed) => ({ [path]: bytecode, [`${path}.map`]: map }), composed, addressOf };
}

describe.runIf(canRunHermes)("frames of bytecode", () => {
  const PRICE = "price src/price.js:3";
  let app: Awaited<ReturnType<typeof compile>>;
  let other: typeof app;
  let at: number;
  beforeAll(async () => {
    app = await compile();
    other = await compile(
      { "seats.js": "globalThis.pick = function pickSeat(row) {\n  return row.seats.free();\n};\n" },
      "seats.js",
    );
    at = app.addressOf("price.js", 3);
  });

  test.each([
    ["Crashlytics for Android", "at .price(address at index.android.bundle:1:AT)"],
    ["Crashlytics for iOS", "price (/var/containers/Bundle/Application/1/Tiny Shop.app/main.jsbundle:1:AT:1)"],
    ["Sentry", "at price(app:///main.jsbundle:1:AT)"],
    ["EAS Update", "at price (address at /data/user/0/com.shop/files/.expo-internal/5d41402abc4b2a76:1:AT)"],
    ["a native report", "JavascriptException: Error: no, js engine: hermes, stack: price@1:AT"],
  ])("from %s resolve", async (_, frame) => {
    expect(await resolve(app.as(BUNDLE), frame.replace("AT", String(at)))).toEqual([PRICE]);
  });

  test("Sentry's column, which is one more than the address, is lowered", async () => {
    const { frames } = await symbolicate(await readerOf(app.as(BUNDLE)), `at price(app:///${BUNDLE}:1:${at + 1})`);
    expect(frames[0].generated?.column).toBe(at);
  });

  test("calls that have no mapping of their own, as in Expo's maps, raise no doubt", async () => {
    const all = decodedMappings(new TraceMap(app.composed))[0];
    const isRepeat = (index: number) => String(all[index].slice(1)) === String(all[index - 1]?.slice(1));
    const kept = all.filter((_, index) => !isRepeat(index));
    const reader = await readerOf(
      app.as(BUNDLE, {
        ...app.composed,
        mappings: encodedMappings(new TraceMap({ ...app.composed, mappings: [kept] })),
      }),
    );
    const text = (await reader.open(BUNDLE)).generated.text as BytecodeText;
    const isCall = (address: number) =>
      text.bytecode.opcodes[text.bytes[text.offsetAt(0, address)]].name.startsWith("Call");
    const calls = all.filter(([address], index) => isRepeat(index) && isCall(address)).map(([address]) => address);
    const warningsOf = async (addresses: number[]) =>
      (
        await symbolicate(
          reader,
          addresses.map((address) => `at anonymous (address at ${BUNDLE}:1:${address})`).join("\n"),
        )
      ).warnings;
    expect(calls.length).toBeGreaterThan(5);
    expect(await warningsOf(calls)).toEqual([]);
    expect(await warningsOf([calls[0] + 1])).toMatchObject([{ code: "stack-mismatch" }]);
  });

  test("another release's frame is doubted", async () => {
    expect((await resolve(other.as(BUNDLE), `at price (address at ${BUNDLE}:1:${at})`)).at(-1)).toBe("stack-mismatch");
  });

  test("the function table tells which chunk a frame with no file is from", async () => {
    const stack = `pickSeat@1:${other.addressOf("seats.js", 2)}\nprice@1:${at}`;
    expect(await resolve({ ...app.as(BUNDLE), ...other.as("seats.chunk.bundle") }, stack)).toEqual([
      "pickSeat seats.js:2",
      PRICE,
    ]);
  });

  test.each([
    "at price (address at https://cdn.test/mini.container.js.bundle:1:AT)",
    "at price (address at https://cdn.test/exposed/Seats.bundle:1:AT)",
    "at pickSeat (address at https://cdn.test/mini/index.android.bundle:1:AT)",
    "at anonymous (address at InternalBytecode.js:1:AT)",
    "pickSeat@1:AT",
  ])("%s is not resolved in the host", async (frame) => {
    expect((await resolve(app.as(BUNDLE), frame.replace("AT", String(at))))[0]).toBeNull();
  });

  test("the function table supplies a name that the source does not", async () => {
    const map = { ...app.composed, x_facebook_sources: undefined, sourcesContent: undefined };
    expect(await resolve(app.as(BUNDLE, map), `price@1:${at}`)).toEqual([PRICE]);
  });
});

test("the column of a native report is not lowered a second time", async () => {
  const contents = await build(
    {},
    { "src/price.js": APP["src/price.js"].replace("if (!line) throw", "if (!line)\n throw") },
  );
  const context = vm.createContext({});
  vm.runInContext(String(contents[BUNDLE]), context, { filename: BUNDLE });
  const stack: string = vm.runInContext("try { total([null]) } catch (error) { error.stack }", context);
  const [, line, column] = /bundle:(\d+):(\d+)/.exec(stack) ?? [];
  const columnOf = async (text: string) =>
    (await symbolicate(await readerOf(contents), text)).frames[0].generated?.column;
  expect(await columnOf(`Error: no, stack:\nanonymous@${line}:${Number(column) - 1}`)).toBe(await columnOf(stack));
  expect((await framesOf(contents, stack))[0]).toBe("price src/price.js:3");
});
