import { commandLine, pages, prismaClient, runSteps, sample } from "./build-steps";

await runSteps([prismaClient, commandLine, sample, pages]);
