import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { packageRoot } from "../node/package-root";

export interface PluginOptions {
  /** Runs `chunkscope upload` on the output, with CHUNKSCOPE_TOKEN. A failure or a breached budget fails the build. */
  upload?: { url: string; project: string; label?: string; release?: string; environment?: string } | false;
}

export async function uploadIfAsked({ upload }: PluginOptions, folder: string): Promise<void> {
  if (!upload) return;
  const flags = Object.entries(upload).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : []));
  const child = spawn(process.execPath, [path.join(packageRoot, "bin/chunkscope.mjs"), "upload", folder, ...flags], {
    stdio: ["ignore", "inherit", "inherit"],
  });
  const [status] = (await once(child, "exit")) as [number | null];
  if (status !== 0) throw new Error(`chunkscope upload exited with status ${status}. Its message is above.`);
}
