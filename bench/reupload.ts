import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { ADMIN_TOKEN, cli, startServer } from "../test/support/server";
import { manyChunks } from "./inputs";
import { median, printRatio } from "./measure";

export async function run(): Promise<void> {
  const folder = await manyChunks(100);
  const server = await startServer();
  let sent = 0;
  const counter = net.createServer((client) => {
    const upstream = net.connect(Number(new URL(server.url).port), "127.0.0.1");
    for (const socket of [client, upstream]) socket.on("error", () => {});
    client
      .on("data", (data) => (sent += data.length))
      .pipe(upstream)
      .pipe(client);
  });
  await once(counter.listen(0, "127.0.0.1"), "listening");
  const upload = async (project: string): Promise<{ kilobytes: number; ms: number }> => {
    sent = 0;
    const url = `http://127.0.0.1:${(counter.address() as net.AddressInfo).port}`;
    const { status, stderr } = await cli(["upload", folder, "--url", url, "--project", project], {
      env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN },
    });
    if (status !== 0) throw new Error(stderr);
    const analyses = [...server.printed.stdout.matchAll(/"ms":(\d+),"msg":"analysed a build"/g)];
    return { kilobytes: sent / 1000, ms: Number(analyses.at(-1)?.[1]) };
  };
  try {
    const rounds = [];
    for (const slug of ["a", "b", "c"]) {
      // A team of its own, so that nothing is kept from the round before.
      await server.call("POST /teams", { body: { slug } });
      await server.call("POST /projects", { body: { slug, team: slug } });
      const first = await upload(slug);
      for (const name of ["chunk-page0.js", "chunk-page0.js.map"]) fs.appendFileSync(path.join(folder, name), "\n");
      rounds.push([first, await upload(slug)]);
    }
    for (const [figure, name, unit] of [
      ["kilobytes", "bytes sent", "kB"],
      ["ms", "analysis time", "ms"],
    ] as const)
      printRatio(
        `one of 100 chunks changed, ${name}`,
        median(rounds.map(([, again]) => again[figure])),
        median(rounds.map(([first]) => first[figure])),
        unit,
      );
  } finally {
    counter.close();
    await server.dispose();
  }
}
