import { buildOperations } from "./builds";
import { projectOperations } from "./projects";
import { serviceOperations } from "./service";
import { mapOperations } from "./maps";
import { releaseOperations } from "./releases";
import { federationOperations } from "./federation";

export const operations = {
  ...projectOperations,
  ...buildOperations,
  ...releaseOperations,
  ...mapOperations,
  ...federationOperations,
  ...serviceOperations,
};
