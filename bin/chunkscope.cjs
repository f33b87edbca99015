#!/usr/bin/env node
// CommonJS, as Node takes 10 ms to set up its loader of ES modules.
const launch = require("node:path").join(__dirname, "../dist/launch.cjs");

if (require("node:fs").existsSync(launch)) {
  require(launch);
} else {
  console.error("chunkscope: This clone has not been built. Run `npm install` in it first.");
  process.exitCode = 2;
}
