#!/usr/bin/env node
const launch = new URL("../dist/launch.js", import.meta.url).href;

try {
  await import(launch);
} catch (error) {
  if (error.code !== "ERR_MODULE_NOT_FOUND" || String(error.url) !== launch) throw error;
  console.error("chunkscope: This clone has not been built. Run `npm install` in it first.");
  process.exitCode = 2;
}
