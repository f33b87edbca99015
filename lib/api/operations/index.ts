import { buildOperations } from "./builds";
import { projectOperations } from "./projects";
import { serviceOperations } from "./service";
import { mapOperations } from "./maps";

export const operations = { ...projectOperations, ...buildOperations, ...mapOperations, ...serviceOperations };
