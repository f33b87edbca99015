// Pages and routes reload as they are saved. The server's own process restarts when its bundle changes.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { context } from "esbuild";
import { commandLine, kernels, NODE_BUNDLE, prismaClient, runSteps, sample } from "./build-steps";

await runSteps([prismaClient, kernels, commandLine, sample]);

let server: ChildProcess | undefined;

async function stopServer(): Promise<void> {
  if (server?.exitCode === null && server.kill()) await once(server, "exit");
}

async function restartServer(): Promise<void> {
  await stopServer();
  server = spawn(process.execPath, ["bin/chunkscope.mjs", "serve", "--dev", ...process.argv.slice(2)], {
    stdio: "inherit",
  });
}

const bundler = await context({
  ...NODE_BUNDLE,
  plugins: [
    { name: "restart", setup: (build) => build.onEnd(({ errors }) => (errors.length ? undefined : restartServer())) },
  ],
});
await bundler.watch();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void bundler.dispose().then(stopServer));
