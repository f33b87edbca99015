// Code runs several times slower the first time. So a worker that is waiting for files first analyses a made-up build.
import { type BuildFile, fileInMemory } from "../formats/build-file";
import { encodeUtf8 } from "../sourcemap/encoding";
import { encodeSigned } from "../sourcemap/vlq";

const MODULES = 1000;
const MODULES_PER_LINE = 4;
const STATEMENTS = 60;
const STATEMENT_LENGTH = 12;
/** A mapping for each further statement, every other one with a name. */
const LATER_MAPPINGS = `,${encodeSigned(STATEMENT_LENGTH)}AAA,${encodeSigned(STATEMENT_LENGTH)}AAAA`.repeat(
  STATEMENTS / 2 - 1,
);

function codeOf(module: number): string {
  const statement = (index: number): string => `v${(module * index).toString(36)}=`.padEnd(STATEMENT_LENGTH - 1, "1");
  return `${Array.from({ length: STATEMENTS - 1 }, (_, index) => statement(index)).join(";")};`;
}

/** One script of many packages' modules, and its map. */
export function practiceBuild(): BuildFile[] {
  const modules = Array.from({ length: MODULES }, (_, module) => codeOf(module));
  let code = "";
  let mappings = "";
  for (const [module, text] of modules.entries()) {
    const isFirstOfLine = module % MODULES_PER_LINE === 0;
    const isLastOfLine = (module + 1) % MODULES_PER_LINE === 0;
    code += text + (isLastOfLine ? 'f("é");\n' : "");
    const first = `${encodeSigned(isFirstOfLine ? 0 : STATEMENT_LENGTH)}${encodeSigned(module ? 1 : 0)}AA`;
    mappings += first + LATER_MAPPINGS + (isLastOfLine ? ";" : ",");
  }
  const sources = modules.map((_, module) => `../node_modules/p${module % 20}/lib/m${module}.js`);
  const map = { version: 3, sources, sourcesContent: modules, names: ["v"], mappings };
  return [fileInMemory("main.js", encodeUtf8(code)), fileInMemory("main.js.map", encodeUtf8(JSON.stringify(map)))];
}
