import fc from "fast-check";
import { expect, test } from "vitest";
import { parseErrors, parseStack } from "./parse-stack";

const SEEDED = { seed: 15, numRuns: 150 };

interface Known {
  name: string | null;
  file: string;
  line: number;
  column: number;
}

const known: fc.Arbitrary<Known> = fc.record({
  name: fc.constantFrom(null, "n", "t", "render", "$e", "Cart.add", "get total", "#check", "größe"),
  file: fc.constantFrom(
    "https://shop.test/main.js",
    "http://localhost:8080/assets/index-B4f_9oq8.js?v=1&w=2",
    "https://shop.test/_next/app/(shop)/[id]/page-12.js",
    "https://shop.test/node_modules/@scope/a.js",
    "file:///srv/app/main.mjs",
    "/var/task/Order Form.js",
    "app:///index.android.bundle",
  ),
  line: fc.integer({ min: 1, max: 3000 }),
  column: fc.integer({ min: 1, max: 2e6 }),
});
const stacks = fc.array(known, { minLength: 1, maxLength: 6 });
const where = ({ file, line, column }: Known) => `${file}:${line}:${column}`;
const found = (text: string) =>
  parseStack(text).map(({ functionName: name, file, place }) => ({
    name,
    file,
    line: (place?.line ?? -1) + 1,
    column: place?.column,
  }));

const NOTATIONS: Record<string, (frame: Known) => string> = {
  V8: (frame) => (frame.name ? `    at ${frame.name} (${where(frame)})` : `    at ${where(frame)}`),
  Firefox: (frame) => `${frame.name ?? ""}@${where(frame)}`,
  "Sentry's text": (frame) => `  at ${frame.name ?? "?"}(${where(frame)})`,
  "Safari's console": (frame) => `\t${frame.name ?? "(anonymous function)"} (${where(frame)})`,
  Crashlytics: (frame) => `  at .${frame.name ?? "<unknown>"}(${where(frame)}:1)`,
};

const json = JSON.stringify;
const LAYOUTS: Record<string, (lines: string[]) => string> = {
  plain: (lines) => lines.join("\n"),
  CRLF: (lines) => `\ufeff${lines.join("\r\n")}\r\n`,
  "log prefixes": (lines) =>
    lines.map((line) => `2026-12-19T10:15:01.100Z 10.0.0.1:443 ERROR [web] ${line}`).join("\n"),
  JSON: (lines) => json({ level: 50, time: "10:15:01", stack: lines.join("\n"), user: "a@b.test" }),
  "JSON twice": (lines) => `INFO ${json({ message: json({ stack: lines.join("\n") }) })}`,
  "JSON that is cut off": (lines) => json({ stack: lines.join("\n"), user: 1 }).slice(0, -3),
  "JSON twice, cut off": (lines) => json({ message: json({ stack: lines.join("\n"), user: 1 }) }).slice(0, -6),
  "PHP's JSON": (lines) => json({ stack: lines.join("\n") }).replaceAll("/", "\\/"),
  "a JSON list": (lines) => `10:15:01\tInvoke Error \t${json({ stack: lines })}`,
  "an indented JSON list": (lines) => json({ stack: lines }, null, 2),
  "Docker's JSON lines": (lines) => lines.map((line) => json({ log: `${line}\n`, stream: "stderr" })).join("\n"),
  "one line": (lines) => lines.map((line) => line.trim()).join(" "),
  syslog: (lines) => `Dec 19 10:15:01 web node[12]: ${lines.join("#012").replaceAll("\t", "#011")}`,
  HTML: (lines) => lines.map((line) => line.replaceAll("&", "&amp;").replaceAll("<", "&lt;")).join("<br />"),
  "no-break spaces": (lines) => lines.join("\n").replaceAll(" ", "\u00a0"),
  "links in angle brackets": (lines) => lines.join("\n").replace(/https?:\S+:\d+:\d+/g, "<$&>"),
  "trailing fields": (lines) => lines.map((line) => `${line}, js engine: hermes port=80`).join("\n"),
  colours: (lines) => lines.map((line) => `\u001b[90m${line}\u001b[39m`).join("\n"),
};

test.each(Object.keys(LAYOUTS))("known frames come back out of %s, in every notation", (layout) => {
  fc.assert(
    fc.property(stacks, fc.constantFrom(...Object.keys(NOTATIONS)), (frames, notation) => {
      const text = LAYOUTS[layout](["TypeError: no cart at 12:30", ...frames.map(NOTATIONS[notation])]);
      expect(found(text), text).toEqual(frames);
    }),
    SEEDED,
  );
});

test("Sentry's event lists frames and causes from the outside in", () => {
  const exception = (type: string, frames: Known[]) => ({
    type,
    value: "no",
    stacktrace: {
      frames: frames
        .map(({ name, file, line, column }) => ({ function: name ?? "?", abs_path: file, lineno: line, colno: column }))
        .reverse(),
    },
  });
  fc.assert(
    fc.property(stacks, stacks, (outer, inner) => {
      const text = json(
        { exception: { values: [exception("RangeError", inner), exception("Error", outer)] } },
        null,
        1,
      );
      expect(found(text)).toEqual([...outer, ...inner]);
      expect(parseErrors(text)).toMatchObject([
        { message: "Error: no", isCause: false },
        { message: "RangeError: no", isCause: true },
      ]);
    }),
    SEEDED,
  );
});

test("a list of frames may have its numbers as strings", () => {
  expect(found(json([{ functionName: "f", fileName: "/a.js", lineNumber: "2", columnNumber: "30" }]))).toEqual([
    { name: "f", file: "/a.js", line: 2, column: 30 },
  ]);
});

test("a Windows path keeps its backslashes, plain and in JSON", () => {
  const file = String.raw`C:\new\app1\node_modules\.pnpm\next@15.1.0\run.js`;
  const stack = `Error: no\n    at f (${file}:1:2)\n    at ${file}:3:4`;
  for (const text of [stack, json({ stack }), json(json({ stack }))])
    expect(found(text).map((frame) => frame.file)).toEqual([file, file]);
});

const errorsIn = (text: string) =>
  parseErrors(text).map(({ message, isCause, frames }) => `${isCause ? "cause " : ""}${message} ×${frames.length}`);

test("causes and several errors stay apart", () => {
  const frames = "    at f (/a.js:1:2)\n    at g (/a.js:1:9)";
  expect(
    errorsIn(`Error: outer\n${frames} {\n  [cause]: TypeError: inner\n${frames}\n}\nError: next\n${frames}`),
  ).toEqual(["Error: outer ×2", "cause TypeError: inner ×2", "Error: next ×2"]);
  expect(errorsIn(`Error: a\n${frames}\nCaused by: Error: b\n${frames}`)).toEqual(["Error: a ×2", "cause Error: b ×2"]);
  expect(errorsIn(json({ cause: { stack: `Error: b\n${frames}` }, stack: `Error: a\n${frames}` }))).toEqual([
    "Error: a ×2",
    "cause Error: b ×2",
  ]);
  expect(errorsIn(json([{ stack: "f@/a.js:1:2\ng@/a.js:1:9" }, { stack: "f@/a.js:1:2\ng@/a.js:1:9" }]))).toHaveLength(
    2,
  );
});

test("what is no frame of a script is passed over", () => {
  const text = [
    "/srv/main.js:1",
    'throw new Error("at f (/srv/main.js:9:9)")',
    "      ^",
    "main.js:1 Uncaught Error: connect ECONNREFUSED at 127.0.0.1:5432",
    "\tat com.facebook.react.Bridge.run(Bridge.java:12)",
    "\tat android.os.Looper.loop(Unknown Source:2)",
    "GET https://shop.test:8080/api failed at 2026-12-19T10:15:01Z for ada@shop.test:22 (took 1:20)",
  ].join("\n");
  expect(parseStack(text)).toEqual([]);
});

test("a frame that is cut off is kept, without a place", () => {
  expect(parseStack("at f (https://a.test/a.js:1:20)\n    at g (https://a.test/a.js:1:4")).toMatchObject([
    { place: { column: 20 } },
    { place: null, isCutOff: true },
  ]);
});

test("no text makes the parser throw", () => {
  const pieces = [
    ...'(){}[]@:"\\\n<>',
    "at ",
    "a.js",
    ":1",
    "\\n",
    '"frames"',
    '"callstack":',
    "null",
    "Error: x",
    " ",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 60 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) =>
      parseStack(text).every(({ place }) => !place || (place.line >= 0 && place.column >= 0)),
    ),
    { ...SEEDED, numRuns: 2000 },
  );
});
