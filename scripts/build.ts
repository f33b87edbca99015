import { commandLine, lightPackage, pages, prismaClient, runSteps, sample, standalone, types } from "./build-steps";

await runSteps([prismaClient, commandLine]);
if (!process.argv.includes("--command-line")) await runSteps([standalone, types, lightPackage, sample, pages]);
