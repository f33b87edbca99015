import { buildOperations } from "./builds";
import { projectOperations } from "./projects";
import { serviceOperations } from "./service";

export const operations = { ...projectOperations, ...buildOperations, ...serviceOperations };
