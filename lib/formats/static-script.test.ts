import fc from "fast-check";
import { expect, test } from "vitest";
import { StaticScript } from "./static-script";
import { Loader } from "./static-value";

const defaultOf = (text: string) => new StaticScript(text).exported("default");

test("any JSON reads the same as a literal, and inside JSON.parse", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      const json = JSON.stringify(value);
      expect(defaultOf(`export default ${json};`)).toEqual(JSON.parse(json));
      expect(defaultOf(`const a=JSON.parse(${JSON.stringify(json)});export{a as default}`)).toEqual(JSON.parse(json));
    }),
  );
});

test("it sees through what minifiers write", () => {
  const text =
    "const a=`x`,b={c:[!0,~5,void 0]},d={...b,e:a+'y',f:b.c[1],g:unknown||{},h:new Set([a])};export default d";
  expect(defaultOf(text)).toEqual({ c: [true, -6, undefined], e: "xy", f: -6, g: {}, h: ["x"] });
});

test("a name means the constant at the top level, not its namesake in a function", () => {
  expect(defaultOf("function f(){const a=1}const a=2;export default a")).toBe(2);
});

test("code is not run, and only its imports are known", () => {
  const text = 'export default [globalThis.ran=1,(()=>2)(),()=>import("./a.js"),lazy(()=>import("./b.js"))]';
  expect(defaultOf(text)).toEqual([undefined, undefined, new Loader(["./a.js"], false), new Loader(["./b.js"], true)]);
  expect("ran" in globalThis).toBe(false);
});

test("constants that refer to themselves end, and ones that double without end are refused", () => {
  expect(defaultOf("const a=[b],b={a};export default a")).toEqual([{ a: undefined }]);
  const doubling = Array.from({ length: 60 }, (_, n) => `const a${n + 1}=[...a${n},...a${n}];`).join("");
  expect(() => defaultOf(`const a0=[1];${doubling}export default a60`)).toThrow(RangeError);
});
