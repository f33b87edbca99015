import fs from "node:fs/promises";
import path from "node:path";
import { explained } from "../../../node/read-input";
import { isInputError } from "../../../util/input-error";
import { printNote } from "../../io/output";

/** Where the files of a running app are saved. */
export class OutputFolder {
  readonly written: string[] = [];

  constructor(private readonly root: string) {}

  async write(name: string, content: string | Uint8Array): Promise<void> {
    const location = path.join(this.root, name);
    await explained(
      location,
      fs.mkdir(path.dirname(location), { recursive: true }).then(() => fs.writeFile(location, content)),
    );
    this.written.push(name);
  }
}

/** What the app withholds is noted, and the rest is still saved. */
export async function tolerating<T>(subject: string, work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!isInputError(error)) throw error;
    printNote(`${subject}: ${error.message}`);
    return undefined;
  }
}
