import { writeSourceMap } from "../../sourcemap/write";
import { print } from "../io/output";
import { readMapChain } from "./read-map";

interface Options {
  through?: string[];
  sources: boolean;
  dataUrl?: boolean;
}

export async function run(location: string, { through, sources, dataUrl }: Options): Promise<void> {
  print(writeSourceMap(await readMapChain(location, through), { withSources: sources, asDataUrl: dataUrl }));
}
