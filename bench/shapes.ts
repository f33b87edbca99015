import fs from "node:fs";
import path from "node:path";
import { BIN } from "../test/support/server";
import { emptyFolder } from "./inputs";
import { type Cost, costOf } from "./measure";
import { type Shape, SHAPES } from "./shape-builds";

/** A command that ran to its end exits with 1 if a budget is exceeded. */
const FINISHED = [0, 1];

function usageAt({ args, filesOf }: Shape, count: number): Cost {
  const folder = emptyFolder("shapes");
  try {
    for (const [name, content] of Object.entries(filesOf(count))) {
      const file = path.join(folder, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
    }
    return costOf([BIN, ...args, "--json"], folder, FINISHED);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function growthOf(small: number, large: number, digits: number, unit: string): string {
  return `${small.toFixed(digits)} to ${large.toFixed(digits)} ${unit} (${(large / small).toFixed(1)} times)`;
}

/** Each shape at one size and at ten times that. Node's own start is in both figures. */
export async function run(): Promise<void> {
  for (const shape of SHAPES) {
    const [small, large] = [shape.size, shape.size * 10].map((count) => usageAt(shape, count));
    const time = growthOf(small.cpuSeconds, large.cpuSeconds, 2, "s of CPU");
    const memory = growthOf(small.megabytes, large.megabytes, 0, "MB");
    console.log(`  ${shape.name}, ${shape.args[0]}, ${shape.size} to ${shape.size * 10}: ${time}, ${memory}`);
  }
}
