// `npm run pack:light [FILE]` writes the tarball that a server hands out at /cli.tgz, without building the pages.
import fs from "node:fs";
import { commandLine, kernels, lightPackage, prismaClient, runSteps, standalone, types } from "./build-steps";

const destination = process.argv[2] ?? "cli.tgz";
await runSteps([prismaClient, kernels, commandLine, standalone, types, lightPackage]);
fs.copyFileSync(lightPackage.output, destination);
console.log(destination);
