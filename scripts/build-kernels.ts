import fs from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

// The kernels allocate nothing, so they need no runtime. Inlining is raised for the small functions in their loops.
const OPTIONS = ["--runtime", "stub", "--noAssert", "--use", "abort=", "-O3", "--shrinkLevel", "0"];
/** Binaryen's JavaScript is a module that starts at once. From here on it only calls `asmFunc`, and exports its fields. */
const START_OF_INSTANCE = "var retasmFunc";

async function compile(...flags: string[]): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(["assembly/index.ts", "--outFile", "kernels.wasm", ...OPTIONS, ...flags], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`assembly/ does not compile:\n${stderr.toString()}`);
  return binary;
}

function asJavaScript(binary: Uint8Array): string {
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  // The kernels read words at any address, and typed arrays can do that only byte by byte.
  module.runPasses(["dealign"]);
  const code = module.emitAsmjs();
  module.dispose();
  if (!code.includes(START_OF_INSTANCE)) throw new Error(`Binaryen's JavaScript no longer has "${START_OF_INSTANCE}".`);
  const declarations = code.slice(0, code.indexOf(START_OF_INSTANCE));
  return `// @ts-nocheck\nexport function startInJavaScript(): unknown {\n${declarations}\nreturn asmFunc({});\n}\n`;
}

/**
 * Compiles assembly/ into a module that holds its bytes, which every host can load without reading a file. For hosts
 * without WebAssembly, the module also has the same kernels as JavaScript.
 */
export async function buildKernels(output: string): Promise<void> {
  const binary = Buffer.from(await compile("--enable", "simd")).toString("base64");
  const fallback = asJavaScript(await compile());
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(output, `${fallback}\nexport const BINARY: string = "${binary}";\n`);
}
