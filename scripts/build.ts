import { commandLine, pages, prismaClient, runSteps, sample, standalone, types } from "./build-steps";

const wants = (flag: string): boolean => process.argv.includes(flag);

await runSteps([prismaClient, commandLine]);
if (!wants("--command-line")) await runSteps([standalone, sample, pages]);
if (wants("--types")) await runSteps([types]);
