// An ESLint rule: imports between folders point one way. Type imports and dynamic imports count.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const SOURCE_FOLDERS = ["lib", "components"];
const SOURCE_FILE = /(?<!\.test)\.tsx?$/;
// An editor keeps ESLint running, so the files are read again now and then.
const GRAPH_LIFE_MS = 30_000;

const posix = (file) => file.split(path.sep).join("/");

/** The folder that a file counts as part of. An ordered folder includes its subfolders. */
function folderOf(file, ordered) {
  return ordered.find((folder) => file.startsWith(`${folder}/`)) ?? path.posix.dirname(file);
}

/** The imports of our own code in a file: the folder that each leads to, and where it stands in the text. */
function importsIn(root, file, text, ordered) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    let imported;
    if (fileName.startsWith("@/")) imported = fileName.slice(2);
    else if (fileName.startsWith(".")) imported = path.posix.join(path.posix.dirname(file), fileName);
    else return [];
    if (fs.existsSync(path.join(root, imported, "index.ts"))) imported += "/index";
    return [{ folder: folderOf(imported, ordered), position: pos }];
  });
}

/** For each folder, those that it imports. */
function readGraph(root, ordered) {
  const graph = new Map();
  for (const top of SOURCE_FOLDERS) {
    for (const name of fs.readdirSync(path.join(root, top), { recursive: true })) {
      if (!SOURCE_FILE.test(name)) continue;
      const file = `${top}/${posix(name)}`;
      const from = folderOf(file, ordered);
      if (!graph.has(from)) graph.set(from, new Set());
      const text = fs.readFileSync(path.join(root, file), "utf8");
      for (const { folder } of importsIn(root, file, text, ordered)) graph.get(from).add(folder);
    }
  }
  return graph;
}

/** The shortest chain of imports from one folder to another, if there is one. */
function chainBetween(graph, start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [folder, chain] of chains) {
    if (folder === goal) return chain;
    for (const next of graph.get(folder) ?? []) {
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return undefined;
}

let cached;

function graphOf(root, ordered) {
  if (cached?.root !== root || Date.now() - cached.time > GRAPH_LIFE_MS)
    cached = { root, time: Date.now(), graph: readGraph(root, ordered) };
  return cached.graph;
}

function faultOf(from, to, root, ordered) {
  if (from === to) return undefined;
  if (ordered.includes(from) && ordered.includes(to)) {
    if (ordered.indexOf(to) < ordered.indexOf(from)) return undefined;
    return `${from} must not import ${to}, which comes after it.`;
  }
  const wayBack = chainBetween(graphOf(root, ordered), to, from);
  return wayBack && `These folders import each other: ${[from, ...wayBack].join(" → ")}.`;
}

const oneWay = {
  meta: {
    type: "problem",
    schema: [{ type: "object", properties: { ordered: { type: "array", items: { type: "string" } } } }],
  },
  create({ cwd, filename, options: [{ ordered }], sourceCode, report }) {
    const file = posix(path.relative(cwd, filename));
    return {
      Program() {
        for (const { folder, position } of importsIn(cwd, file, sourceCode.text, ordered)) {
          const fault = faultOf(folderOf(file, ordered), folder, cwd, ordered);
          if (fault)
            report({ loc: sourceCode.getLocFromIndex(position), message: `${fault} See docs/architecture.md.` });
        }
      },
    };
  },
};

export default { rules: { "one-way": oneWay } };
