// The tests of all that uses the kernels, once more where WebAssembly cannot start.
import { expect, test, vi } from "vitest";
import { kernels } from "./kernels";

vi.stubGlobal("WebAssembly", undefined);

test("the kernels are the ones in JavaScript", () => {
  expect(kernels().hasSimd).toBe(false);
});

await import("./kernels.test");
await import("../formats/deflate-walk.test");
await import("../sourcemap/byte-range.test");
await import("../toolchains/script-imports.test");
