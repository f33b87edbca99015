import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { freePort } from "@/lib/server/database/embedded-postgres";
import { stopProcess, tempFolder, until } from "./server";

/** An S3 server on loopback that lasts for one test, and the settings that point to it. */
export async function outsideS3() {
  const [folder, port] = [tempFolder(), await freePort()];
  const options = ["-d", folder, "-a", "127.0.0.1", "-p", String(port), "--silent", "--configure-bucket", "builds"];
  const child = spawn(process.execPath, [path.resolve("node_modules/s3rver/bin/s3rver.js"), ...options], {
    stdio: "ignore",
  });
  onTestFinished(async () => {
    await stopProcess(child, "SIGKILL");
    fs.rmSync(folder, { recursive: true });
  });
  const endpoint = `http://127.0.0.1:${port}`;
  await until("the S3 server", () =>
    fetch(`${endpoint}/builds`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );
  return {
    env: {
      CHUNKSCOPE_S3_ENDPOINT: endpoint,
      CHUNKSCOPE_S3_BUCKET: "builds",
      CHUNKSCOPE_S3_ACCESS_KEY_ID: "S3RVER",
      CHUNKSCOPE_S3_SECRET_ACCESS_KEY: "S3RVER",
    },
    objects: () =>
      fs
        .readdirSync(folder, { recursive: true, encoding: "utf8" })
        .filter((name) => name.endsWith("_S3rver_object"))
        .map((name) => path.join(folder, name)),
  };
}
