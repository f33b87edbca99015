import fs from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";

// The kernels allocate nothing, so they need no runtime. Inlining is raised for the small functions in their loops.
const OPTIONS = ["--runtime", "stub", "--enable", "simd", "--noAssert", "--use", "abort=", "-O3", "--shrinkLevel", "0"];

/** Compiles assembly/ into a module that holds its bytes, which every host can load without reading a file. */
export async function buildKernels(output: string): Promise<void> {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(["assembly/index.ts", "--outFile", "kernels.wasm", ...OPTIONS], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`assembly/ does not compile:\n${stderr.toString()}`);
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(output, `export const BINARY: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
